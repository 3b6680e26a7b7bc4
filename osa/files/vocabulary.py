"""What words mean: headers, kinds, modes, yes and no.

Stored cells are read through these on opening, so a spelling may be added, but never dropped or changed.
"""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from osa.files.headers import ANY_AREA, HEADERS
from osa.files.table import Role
from osa.files.values import fold, unit_in, without_units
from osa.model import WEEKDAYS
from osa.rules.kinds import KINDS
from osa.rules.rule import Mode

_ABBREVIATIONS = {
    "no": "number", "nr": "number", "num": "number", "nbr": "number", "#": "number", "rm": "room",
    "bldg": "building", "bld": "building", "bl": "building", "fl": "floor", "flr": "floor", "lvl": "level",
    "dept": "department", "emp": "employee", "em": "employee", "mgr": "manager", "reqd": "required",
    "req": "required", "desc": "description", "cap": "capacity", "maximum": "max", "identifier": "id",
    "adj": "adjacent", "coord": "coordinate", "neighbors": "neighbours", "useable": "usable",
}  # fmt: skip


@lru_cache(maxsize=8192)
def words(said: str) -> str:
    """Lower-case words without accents, punctuation or the usual abbreviations."""
    plain = unicodedata.normalize("NFKD", fold(said).replace("'", "").replace("’", ""))
    plain = "".join(char for char in plain if not unicodedata.combining(char))
    return " ".join(_ABBREVIATIONS.get(word, word) for word in re.findall(r"[^\W_]+|#", plain))


@lru_cache(maxsize=8192)
def header_words(header: str) -> str:
    """As `words`, with 'AreaDesigned' and 'DateofTermination' taken apart."""
    return words(re.sub(r"(?<=[a-z])(?=[A-Z\d])|(?<=[Dd]ate)(?=of)", " ", header[:200]))


def _key(said: str) -> str:
    """'Room No.', 'room_number' and 'ROOMNO' alike."""
    return re.sub(r"(?<=\w{4})(no|nr|num)$", "number", words(said).replace(" ", ""))


def _keys(listed: str) -> tuple[str, ...]:
    return tuple(_key(said) for said in listed.split(",") if said.strip())


@dataclass(frozen=True)
class Column:
    name: str
    meaning: str
    telling: tuple[str, ...]
    """Headers that mean this column and hint at the table's role, best first."""
    vague: tuple[str, ...]
    """Headers that mean it only once the role is known and no telling one is there."""

    def rank(self, header: str) -> int | None:
        """0 for the canonical header, more for a worse match, None for no match."""
        known = self.telling + self.vague
        return next((known.index(key) for key in header_keys(header) if key in known), None)

    def is_telling(self, header: str) -> bool:
        return any(key in self.telling for key in header_keys(header))


def _columns(*rows: tuple[str, str, str, str]) -> dict[str, Column]:
    return {
        name: Column(name, meaning, _keys(f"{name}, {telling}"), _keys(vague))
        for name, meaning, telling, vague in rows
    }


COLUMNS = {role: _columns(*rows) for role, rows in HEADERS.items()}
DAY_COLUMNS = tuple(day.lower() for day in WEEKDAYS)
CHOICE_COLUMNS = tuple(name for name in COLUMNS[Role.ENTITIES] if name.startswith("choice "))
OCCUPANT_COLUMNS = tuple(name for name in COLUMNS[Role.DESKS] if re.fullmatch(r"occupant( \d+)?", name))
KEY = {
    Role.ROOMS: "room",
    Role.DESKS: "desk",
    Role.ENTITIES: "entity",
    Role.CONSTRAINTS: "kind",
    Role.STANDARDS: "role",
    Role.DISTANCES: "from",
    Role.CLOSENESS: "team",
    Role.TEAMS: "team",
}
_REQUIRED: dict[Role, dict[str, tuple[str, ...]]] = {
    Role.ROOMS: {"room": ("room",), "area": ("area", "seats", "occupant", "occupant last name")},
    Role.DESKS: {"desk": ("desk",)},
    Role.ENTITIES: {"entity": ("entity", "last name")},
    Role.CONSTRAINTS: {"kind": ("kind",), "subject": ("subject",)},
    Role.STANDARDS: {"role": ("role",), "size": ("size",)},
    Role.DISTANCES: {"from": ("from",), "to": ("to",), "distance": ("distance",)},
    Role.CLOSENESS: {"team": ("team",)},
    Role.TEAMS: {"team": ("team",)},
}
"""Each role's required columns, with all that will do for them."""
AREAS = ("area", "size", "size per person")
COSTS = ("cost", "cost per area")
NUMBERS = (*AREAS, *COSTS, "seats", "people", "weight", "x", "y", "limit", "distance")
CAPACITY = Column("capacity", "Area or people", _keys("capacity, room capacity, max capacity, kapazität, "
                                                      "capacité, capaciteit, capacidad"), ())  # fmt: skip
KNOWN_HEADERS = frozenset(
    key for columns in COLUMNS.values() for c in (*columns.values(), CAPACITY) for key in c.telling + c.vague
)

TABLE_NAMES = {
    Role.ROOMS: re.compile(r"room|spaces|offices|schedule|estate|inventory|raum|salle|locaux|ruimte|zones"),
    Role.DESKS: re.compile(r"desk|seat|workstation|sitzpl|arbeitspl|werkplek|postes|puestos"),
    Role.ENTITIES: re.compile(r"entit|staff|people|employee|person|team|occupant|roster|\bhr\b|mitarbeiter"),
    Role.CONSTRAINTS: re.compile(r"constraint|rules|requirements|wishes|regeln|contrainte"),
    Role.STANDARDS: re.compile(r"standard|norms|allowance|entitlement|grades|roles"),
    Role.DISTANCES: re.compile(r"distanc|entfernung|afstand"),
    Role.CLOSENESS: re.compile(r"matrix|closeness|affinit|proximity|adjacenc"),
}


@lru_cache(maxsize=8192)
def header_keys(header: str) -> tuple[str, ...]:
    """The ways to read a header, most literal first: whole, without brackets, without its table's prefix."""
    if len(header) > 80:
        return ()
    unprefixed = re.sub(r"^#?[\w ]+?(\.|::?|!|__)\s*(?=\w\w)|^\w+\[(?=.*\]$)", "", header)
    forms = [
        re.sub(
            r"\bin[\s)\]]*$", "", without_units(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", said.lstrip("#") or said))
        )
        for said in (header, re.sub(r"[(\[].*?[)\]]", " ", header), unprefixed)
    ]
    first, _, rest = words(forms[0]).partition(" ")
    turned = f"{rest} {first}" if first in ("area", "size") else forms[0]  # 'Area (net)' is 'Net area'.
    keys = [_key(form) for form in (forms[0], turned, *forms[1:])]
    keys.append(re.sub(r"^(room|space|employee|staff|entity|constraint|tbl)s?(?=\w{4})", "", keys[-1]))
    if unit_in(header) and not re.search(r"[/$£€%]|\b(per|cost|rate|rent|price)\b", fold(header)):
        keys = ["area" if key in ("", "room", "office", "floor") else key for key in keys] + [ANY_AREA]
    return tuple(key for key in dict.fromkeys(keys) if key)


def _meanings(**spellings: str) -> dict[str, str]:
    return {key: meaning for meaning, said in spellings.items() for key in _keys(f"{meaning}, {said}")}


_MODES = _meanings(
    hard="h, must, must have, mandatory, required, essential, strict, compulsory, hart, muss, dur, dure, "
    "obligatoire",
    soft="s, should, should have, wish, preferred, prefer, preference, desirable, desired, optional, "
    "nice to have, flexible, weich, soll, souple",
    off="ignore, ignored, disabled, inactive, skip, not used, aus",
)
_YES = frozenset(
    ("yes", "y", "true", "t", "1", "x", "✓", "✔", "on", "ja", "j", "oui", "si", "sí", "wahr", "vrai")
)
_NO = frozenset(("no", "n", "false", "f", "0", "✗", "✘", "off", "nein", "nee", "non", "falsch", "faux"))
_STATES = _meanings(
    open="available, active, in service, usable",
    closed="unavailable, not available, inactive, out of use, out of service, decommissioned, refurbishment, "
    "demolished, disposed",
)
_NEGATIVE_HEADERS = _keys("unavailable, not available, closed, out of use, out of service, exclude")
_HARD_HEADERS = _keys("hard, is hard, mandatory, must, required, strict, essential")
_SOFT_HEADERS = _keys("soft, is soft, optional")


def kind_named(said: str) -> str | None:
    """'Not sharing', 'must be next to', 'cannot share with'."""
    return _kind_among(tuple(KINDS), said)


@cache
def _spellings(kinds: tuple[str, ...]) -> dict[str, str]:
    return _meanings(**{name: KINDS[name].spellings or name for name in kinds})


@lru_cache(maxsize=1024)
def _kind_among(kinds: tuple[str, ...], said: str) -> str | None:
    known = _spellings(kinds)
    spelled = re.sub(r"\b(cannot|cant|dont|mustnt|shouldnt|never)\b", "not", words(said))
    bare = re.sub(r"\b(must|should|do|does|be|is|have|has|a|an|the|constraint|needs to)\b", "", spelled)
    return known.get(_key(said)) or known.get(_key(bare)) or known.get(_key(bare.removeprefix("needs")))


def yes_or_no(said: str) -> bool | None:
    return True if fold(said) in _YES else False if fold(said) in _NO else None


def mode_named(said: str, header: str) -> Mode | None:
    """Yes and no are modes only under a header that asks which: 'Hard?', 'Optional'."""
    if mode := _MODES.get(_key(said).removesuffix("constraint")):
        return Mode(mode)
    answer, asked = yes_or_no(said), set(header_keys(header))
    if answer is None or asked.isdisjoint(_HARD_HEADERS + _SOFT_HEADERS):
        return None
    return Mode.HARD if answer == asked.isdisjoint(_SOFT_HEADERS) else Mode.SOFT


def availability(said: str, header: str) -> bool | None:
    if state := _STATES.get(_key(said)):
        return state == "open"
    answer = yes_or_no(said)
    return None if answer is None else answer == set(header_keys(header)).isdisjoint(_NEGATIVE_HEADERS)


_VACANT = re.compile(
    r"(((vacant|vacancy|spare|free|empty|unoccupied|unassigned|unallocated|not (assigned|allocated|used)"
    r"|available|open|nobody|no one|reserved|hot|flex|shared|visitors?|guest|frei|leer|unbesetzt|n n|libre"
    r"|vacante?|vrij|leeg|libero|libera|livre|vago|ledigt?|wolne|vapaa|hotdesk) ?)+(desk|seat|room|office)?)"
    r"( ?\d+)?|0|x+|"
)
_OUT_OF_USE = re.compile(
    r"out of (order|use|service)|do not use|broken|faulty|damaged|blocked|unusable|closed|defekt|gesperrt"
    r"|hors service|(under|in) (renovation|repair|refurbishment|construction)"
)
_OFFICE = re.compile(
    r"((private|single|cellular|enclosed|executive|managers?|directors?|individual|closed) )*"
    r"(office|(einzel)?buro|bureau (individuel|ferme)|kantoor|despacho|ufficio|(cell)?kontor|gabinet\w*)"
    r"( (private|single|small|large|[a-z]|\d+))?"
)


def says_vacant(said: str) -> bool:
    """In the place of an occupant: 'VACANT', 'Hot desk 3', 'Spare (no screen)'."""
    return bool(_VACANT.fullmatch(_gist(said))) or says_out_of_use(said)


def says_out_of_use(said: str) -> bool:
    return bool(_OUT_OF_USE.fullmatch(_gist(said)))


def _gist(said: str) -> str:
    return words(re.sub(r"(?<=\w) ?(\(.*\)| - .*)$", "", said[:80]))


def says_office(desk_type: str) -> bool:
    """'Private office' does, and 'Open office' does not."""
    return bool(_OFFICE.fullmatch(words(desk_type[:80])))


NO_ROOM = frozenset(
    (
        "new",
        "new starter",
        "new hire",
        "remote",
        "home",
        "wfh",
        "unassigned",
        "no room",
        "hot desk",
        "hotdesk",
    )
)


_UNFILLED = re.compile(
    r"\b(vacan(t|cy|te|ts|tes)|unfilled|open (position|post|role|req\w*)|to be (hired|recruited)|tbh|vakant"
    r"|unbesetzt|offene stelle|a pourvoir|vacature|wakat)\b|^(n n|vag[oa])$"
)


def says_unfilled(said: str) -> bool:
    return bool(_UNFILLED.search(words(said)))


def missing_columns(role: Role, columns: Mapping[str, int]) -> list[str]:
    """The required columns that are absent, with nothing to stand in for them."""
    return [column for column, any_of in _REQUIRED[role].items() if columns.keys().isdisjoint(any_of)]
