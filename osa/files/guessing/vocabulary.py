"""The words that people and their systems use for our columns and values."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from osa.domain.kinds import KINDS
from osa.domain.model import WEEKDAYS, Mode
from osa.files.table import Role
from osa.files.values import fold, unit_in, without_units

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


_ANY_AREA = "anyarea"
"""Stands for any other header with a unit of area in it."""
_FLOOR = (
    "level, storey, story, floor code, floor id, floor number, floor name, floor level, level name, "
    "level number, etage, geschoss, stockwerk, ebene, niveau, verdieping, planta, piso, piano"
)
_BUILDING = (
    "building code, building id, building number, building name, block, property, facility, gebäude, "
    "bâtiment, gebouw, edificio"
)
_ROOM = (
    "room number, room code, room id, room ref, room reference, room key, space number, space code, "
    "space id, space ref, office number, office id, raum, raumnummer, raum nr, zimmer, salle, local, bureau, "
    "ruimte, ruimtenummer, kamer, sala, despacho, stanza"
)
_SIZE = (
    "space required, area required, required area, required space, space needed, area needed, "
    "space requirement, area requirement, size required, required size, space need, area need, "
    "space allowance, area allowance, allowance, space entitlement, area entitlement, entitlement, "
    "space standard, area standard, standard area, standard size, space demand, flächenbedarf, "
    "platzbedarf, bedarf, surface requise, surface nécessaire"
)
_SIZE_VAGUE = (
    "required, needed, requirement, demand, need, area, space, net area, floor area, footprint, fläche, "
    f"größe, surface, superficie, oppervlakte, {_ANY_AREA}"
)
_EACH = "area per person, space per person, per person, area per head, per head, area each"
_ROLE = "grade, job grade, job role, job title, position, staff type, staff category, funktion, fonction"
_DAY_NAMES = (
    "monday, montag, lundi, maandag, lunes", "tuesday, tues, dienstag, mardi, dinsdag, martes",
    "wednesday, weds, mittwoch, mercredi, woensdag, miércoles",
    "thursday, thur, thurs, donnerstag, jeudi, donderdag, jueves",
    "friday, freitag, vendredi, vrijdag, viernes",
)  # fmt: skip
DAY_COLUMNS = tuple(day.lower() for day in WEEKDAYS)
_ORDINALS = (
    ("1st", "first"), ("2nd", "second"), ("3rd", "third"), ("4th", "fourth"), ("5th", "fifth"),
    ("6th", "sixth"), ("7th", "seventh"), ("8th", "eighth"), ("9th", "ninth"), ("10th", "tenth"),
)  # fmt: skip
CHOICE_COLUMNS = tuple(f"choice {n}" for n in range(1, len(_ORDINALS) + 1))


def _nth_choice(n: int) -> str:
    nouns = ("choice", "preference", "pref", "room choice", "room preference", "wunsch", "choix", "keuze")
    ordinals = (f"{ordinal} {noun}" for ordinal in _ORDINALS[n - 1] for noun in (*nouns, "choice room"))
    return ", ".join((*(f"{noun} {n}, {noun} number {n}" for noun in nouns), *ordinals))


_ROLE_VAGUE = "rank, band, job, post, title, job level, employee standard, employee std, category, type"

COLUMNS = {
    Role.ROOMS: _columns(
        ("room", "Its number or code", _ROOM,
         "number, code, space, office, location code, location id, id, ref, reference, location, nummer, "
         "numéro, room name, space name, zone, zone id, zone name, neighbourhood, neighborhood, name"),
        ("area", "Its usable area",
         "net area, usable area, net usable area, assignable area, net assignable area, net internal area, "
         "nia, nua, room area, floor area, net floor area, room size, space area, nutzfläche, fläche, "
         "raumfläche, surface, surface utile, superficie, oppervlakte, oppervlak",
         "size, net, usable, assignable, actual area, measured area, calculated area, available area, "
         "area available, total area, größe, gross area, gross floor area, gross internal area, gia, gross, "
         f"{_ANY_AREA}"),
        ("floor", "Rooms on one floor are near each other", _FLOOR, ""),
        ("building", "Tells apart room numbers that repeat", _BUILDING, "site, site code, house"),
        ("name", "What people call it", "room name, space name, raumname",
         "long name, room description, description, label, bezeichnung"),
        ("adjacent", "The rooms next to it",
         "adjacent rooms, adjacent to, adjacent room, adjacency, adjacencies, next to, next door, "
         "neighbours, neighbour, neighbouring rooms, neighboring rooms, adjoining, adjoining rooms, "
         "adjoins, beside, nachbarn, nachbarräume, angrenzend, benachbart, voisins",
         "connected to, connects to, borders"),
        ("nearby", "The rooms near it, if not its whole floor",
         "nearby rooms, near, near to, near rooms, close to, proximity", ""),
        ("type", "Office, lab, store…",
         "room type, space type, room use, space use, room category, space category, room function, "
         "raumtyp, raumart, nutzung",
         "use, usage, use type, function, category, room cat, classification, room standard, typ"),
        ("features", "What it offers, such as step-free access",
         "room features, amenities, facilities", "feature, equipment, attributes, tags, ausstattung"),
        ("seats", "The most people it can hold",
         "seat count, number of seats, seating, seating capacity, seat capacity, desks, desk count, "
         "number of desks, desk capacity, workstations, workplaces, workpoints, stations, max occupancy, "
         "max occupants, max people, max persons, max headcount, people capacity, capacity people, "
         "capacity persons, employee capacity, capacity employee, arbeitsplätze, plätze, places, postes", ""),
        ("available", "No for a room that takes nobody",
         "availability, is available, unavailable, not available, closed, out of use, out of service, "
         "in service, verfügbar, disponible", "open, active, occupiable, include, exclude, status"),
        ("cost", "What it costs a year, in any currency", "",
         "annual cost, cost per year, yearly cost, cost pa, cost per annum, cost a year, room cost, "
         "total cost, rent, annual rent, rent per year, rent pa, occupancy cost, kosten, miete, coût, loyer"),
        ("cost per area", "What each m² or sq ft of it costs a year", "", ""),
        ("x", "Its place on the floor plan",
         "x coordinate, x position, position x, pos x, x pos, centre x, center x, centroid x, location x",
         ""),
        ("y", "Its place on the floor plan",
         "y coordinate, y position, position y, pos y, y pos, centre y, center y, centroid y, location y",
         ""),
        ("unit", "The unit of each row's area", "", "units, area unit, area units, uom, unit of measure"),
    ),
    Role.ENTITIES: _columns(
        ("entity", "Its id or name",
         "entity id, employee id, employee number, employee code, staff id, staff number, person id, "
         "person number, personnel number, payroll number, worker id, personalnummer, matricule, employee, "
         "person, staff member, staff, worker, mitarbeiter, medewerker, entity name, "
         "employee name, staff name, person name, full name",
         "id, user id, username, who, name, occupant, nom, naam, nombre, nome, number, code, ref, item, "
         "email, team, team name, group, department"),
        ("size", "The area that it needs", _SIZE, _SIZE_VAGUE),
        ("name", "What to call it",
         "full name, employee name, staff name, person name, entity name, display name, preferred name",
         "employee, person, staff member, worker, nom, naam, nombre, nome"),
        ("group", "Its team or department",
         "team, team name, group name, research group, department, department name, department code, "
         "department id, dp id, abteilung, équipe, afdeling",
         "section, org unit, business unit, division, organisation, organization, service, unit"),
        ("head", "The entity that it should sit near",
         "group head, head of group, team head, manager id, manager number, supervisor id, line manager id, "
         "reports to id, manager, line manager, manager name, reports to, supervisor, team lead, "
         "team leader, vorgesetzter, responsable", "lead, leader, boss"),
        ("role", "Gives its size, through the standards", _ROLE,
         _ROLE_VAGUE),
        ("people", "How many seats it takes: 1 if blank, 0 for a machine",
         "headcount, number of people, number of staff, staff count, team size, persons, personen, effectif",
         "seats, seats needed, seats required, desks, desks needed, desks required, heads"),
        ("needs", "The room type or features that it needs",
         "special needs, room needs, special requirements, room requirements, required features",
         "requirements, requires, need"),
        ("current room", "Where it is today",
         "current room number, current room id, current office, current location, current space, "
         "existing room, present room, room today, room now, from room, assigned room, aktueller raum",
         f"room, {_ROOM}, office, office location, current"),
        ("current building", "Tells apart current rooms of one number", "", f"building, {_BUILDING}"),
        ("current floor", "Tells apart current rooms too", "", f"floor, {_FLOOR}"),
        ("split", "Yes lets its people spread over rooms",
         "can split, may split, can be split, may be split, splittable, allow split, split allowed, "
         "divisible, teilbar", "split ok, spread, can spread"),
        ("days", "The weekdays that it is in, such as Mon Tue Thu",
         "office days, days in, days in office, days in the office, in office days, weekdays, working days, "
         "work days, anchor days, on site days, days on site, team days, bürotage, tage, jours",
         "attendance, pattern, work pattern, working pattern, schedule, in office, in on"),
        *((day, f"A tick if it is in on {names.partition(',')[0].title()}s", "", f"{names}, in {day}")
          for day, names in zip(DAY_COLUMNS, _DAY_NAMES, strict=True)),
        ("choices", "The rooms that it would like, best first",
         "room choices, room preferences, preferred rooms, preferred room, preferred office, room choice, "
         "room preference, office preference, office choices, wunschraum", "choice, preferences, preference"),
        *((name, f"Its {_ORDINALS[n - 1][1]} choice of room", "", _nth_choice(n))
          for n, name in enumerate(CHOICE_COLUMNS, 1)),
        ("head first name", "Where the head's name is in two columns", "", ""),
        ("alias", "Another name by which the head column knows it, such as its email", "", ""),
        ("first name", "Where the name is in two columns",
         "given name, forename, name first, vorname, prénom", "first"),
        ("last name", "Where the name is in two columns",
         "surname, family name, name last, nachname", "last"),
        ("size per person", "Multiplied by its people", _EACH, ""),
        ("unit", "The unit of each row's size", "", "units, area unit, area units, uom, unit of measure"),
    ),
    Role.CONSTRAINTS: _columns(
        ("kind", "What is asked for",
         "constraint, constraint type, constraint kind, rule, rule type, requirement type, relationship, "
         "relation", "type, requirement, wish, request, category, art, regel, typ, contrainte"),
        ("subject", "Who or what it is about", "subject id",
         "who, entity, entity 1, entity a, person 1, person a, person, employee, staff, applies to, for, "
         "from, source, first, a, name, wer, sujet"),
        ("target", "The other entity, or the rooms", "target id",
         "with, with whom, whom, object, other, entity 2, entity b, person 2, person b, other entity, "
         "other person, related to, partner, to, second, b, with where, where, ziel, cible"),
        ("mode", "Hard, soft or off: soft if blank",
         "hard soft, hard or soft, soft hard, hardness, hard, is hard, soft, is soft",
         "mandatory, must, required, strict, essential, optional, strength, priority, importance, type, "
         "level, status, modus"),
        ("weight", "What breaking it costs: its kind's if blank", "weighting, penalty, penalty weight",
         "cost, points, gewicht, poids"),
        ("limit", "The metres that 'within' allows: 15 if blank", "",
         "distance, max distance, distance limit, within, metres, meters, max metres, max meters, radius, "
         "limit m, distance m, max distance m, limit metres, distance metres"),
        ("target room", "Where rooms have a column of their own", "", "room, rooms, room number, room id"),
        ("active", "No switches it off", "", "enabled, include, apply, in use"),
    ),
    Role.STANDARDS: _columns(
        ("role", "As in the entities' role column", _ROLE,
         _ROLE_VAGUE),
        ("size", "The area that the role is given", f"{_SIZE}, {_EACH}", f"{_SIZE_VAGUE}, standard"),
    ),
    Role.DISTANCES: _columns(
        ("from", "A room, floor or building", "origin, from room, from floor, from building, von, van",
         "room 1, room a, place 1, place a, start, source, a, de, between, building 1, building a, room"),
        ("to", "Another", "destination, to room, to floor, to building, nach, naar",
         "room 2, room b, place 2, place b, end, target, b, vers, and, building 2, building b, other room"),
        ("distance", "The walk between them, in metres",
         "walking distance, distance m, walking distance m, distance metres, distance meters, distance ft, "
         "distance feet, dist, entfernung, abstand, afstand, distancia",
         "metres, meters, m, walk, walk m, length, feet, ft"),
    ),
    Role.CLOSENESS: _columns(("team", "The names down the side, which the headers repeat", "", "")),
}  # fmt: skip

_NAMES_ONE = r"\b(name|person|entity|employee|who|subject|target|with|other|room)\b"
KEYWORDS = {
    Role.ROOMS: {
        "room": r"^(room|space|office) (number|id|code|ref)\b",
        "area": r"^(?!.*\b(wall|window|ceiling|per|cost)\b).*\barea\b",
        "floor": r"^(\w+ )?(floor|storey)( description| label| ref)?$",
        "building": r"^(\w+ )?building( description| label| ref)?$",
        "adjacent": r"\b(adjacen|neighbo)",
        "seats": r"^(?!.*\b(per|used|occupied|free|vacant|spare)\b).*\b(desks|seats|workstations)\b",
        "cost": r"^(?!.*\b(cent(re|er)|code|desk|seat|person)\b).*\b(costs?|rent|rental)\b",
        "type": r"\b(use|(room|space) (class|type|category))\b",
    },
    Role.ENTITIES: {
        "entity": r"^(?!.*\b(type|group|count)\b)(person|employee|staff|occupant|entity)\b",
        "size per person": r"^(?!.*\b(cost|rent)\b).*\b(area|space|size|m2|sqm|sq ft|sf) (per|each)\b",
        "people": r"\b(count|quantity|qty|number of|how many)\b",
        "size": r"^(?!.*\b(per|current|existing|cost)\b).*\b(area|space)\b",
        "head": r"\b(manager|supervisor|leader|head)( name| id| number| of \w+)?$",
        "group": r"^(?!.*\b(age|pay|ethnic|blood|level|node|size|count|lead\w*|head|manager)\b)"
        r".*\b(team|group|department|organi[sz]ation)\b",
        "current room": r"\b(current|present|existing|old|today)\w* (room|office)\b",
    },
    Role.CONSTRAINTS: {"subject": _NAMES_ONE, "target": _NAMES_ONE},
    Role.STANDARDS: {},
    Role.DISTANCES: {"distance": r"\bdistance\b"},
    Role.CLOSENESS: {},
}
"""The last resort for a column whose header is none of the above: a pattern for the `words` of the header."""

KEY = {
    Role.ROOMS: "room",
    Role.ENTITIES: "entity",
    Role.CONSTRAINTS: "kind",
    Role.STANDARDS: "role",
    Role.DISTANCES: "from",
    Role.CLOSENESS: "team",
}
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
        keys = ["area" if key in ("", "room", "office", "floor") else key for key in keys] + [_ANY_AREA]
    return tuple(key for key in dict.fromkeys(keys) if key)


def _meanings(**spellings: str) -> dict[str, str]:
    return {key: meaning for meaning, said in spellings.items() for key in _keys(f"{meaning}, {said}")}


_KINDS = {_key(name): name for name in KINDS} | _meanings(
    allocation="allocate, allocated, allocate to, allocated to, assign, assign to, assigned to, assignment, "
    "in, in room, fixed room, fixed, specific room, placed in, place in, located in",
    non_allocation="not in, not in room, not allocated, not allocated to, not allocate, no allocation, "
    "exclude room, avoid room, forbidden room, keep out of, keep out",
    same_room="together, share, share with, share room, share room with, share office, share office with, "
    "same office, same room as, same room with, in same room, in same room as, sit with, sit together",
    not_same_room="different room, different rooms, in different rooms, separate rooms, not together, "
    "not share with, not sharing with, not share room with, not same room as, not in same room, "
    "not in same room as, not same office, not with, not sit with",
    not_sharing="no sharing, non sharing, not share, not shared, private, private office, private room, "
    "own office, own room, alone, single office, single room, single occupancy, sole occupancy",
    adjacency="adjacent, adjacent to, next to, next door, next door to, beside, neighbour, sit next to",
    group_by="group, grouped, grouped by, group with, grouped with, grouping, near, near to, nearby, close, "
    "close to, proximity, same floor, same floor as, sit near",
    away_from="away, far, far from, far away from, keep away, keep away from, not near, not nearby, "
    "different floor, different floors",
    capacity="room capacity, no overuse, not overused, within capacity, not overfill, not over capacity",
    stay="stay in, stay put, not move, keep room, remain, remain in",
    needs="need, requires",
    seats="seat limit, max people",
    keep_together="keep team together, keep teams together, keep group together, kept together, "
    "team together, teams together, stay together, one floor, on one floor, single floor, co-locate, "
    "co-located, colocation, cohesion, not split, keep on one floor",
    own_rooms="own space, own area, own zone, own zones, own offices, rooms of their own, rooms of its own, "
    "dedicated rooms, dedicated space, exclusive rooms, exclusive, not mix, no mixing, not mixed, unmixed",
    within="within distance, within distance of, within reach, within reach of, distance, max distance, "
    "walking distance, within walking distance, within walking distance of",
    vacate="vacated, vacant, empty, keep empty, leave empty, left empty, give up, free up, release, "
    "hand back, clear, mothball",
    choice="choices, room choice, prefers, preferred room, preferred rooms, room preference, first choice",
)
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


@lru_cache(maxsize=1024)
def kind_named(said: str) -> str | None:
    """'Not sharing', 'must be next to', 'cannot share with'."""
    spelled = re.sub(r"\b(cannot|cant|dont|mustnt|shouldnt|never)\b", "not", words(said))
    bare = re.sub(r"\b(must|should|do|does|be|is|have|has|a|an|the|constraint|needs to)\b", "", spelled)
    return _KINDS.get(_key(said)) or _KINDS.get(_key(bare)) or _KINDS.get(_key(bare.removeprefix("needs")))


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


_FLOOR_NAME = re.compile(
    r"((floor|level|storey|etage|geschoss|niveau) \w{1,10}|\w{1,10} (floor|storey|etage|og)|ground|basement"
    r"|mezzanine|(lower|upper) ground( floor)?|eg)"
)
_MONEY = re.compile(r"[$£€¥]|\b(costs?|rent|rental|rate|price|kosten|miete|cout|loyer|eur|gbp|usd|chf)\b")
_BUILDING_NAME = re.compile(r"(building|block|gebaude) [\w ]{1,30}|[\w ]{1,30} (building|block)")
_NOT_FOR_PEOPLE = re.compile(
    r"\b(corridors?|circulation|hallway|lobby|stair\w*|lifts?|elevators?|toilets?|wcs?|restrooms?|washrooms?"
    r"|bathrooms?|showers?|stores?|storage|storeroom|cupboard|closet|plant|mechanical|electrical|risers?"
    r"|shafts?|ducts?|void|janitor\w*|cleaner\w*|kitchen\w*|vestibule|flur|treppe\w*|lager)\b"
)


def is_cost_per_area(header: str) -> bool:
    """'Rent per m²', '£/sq ft'."""
    is_per_area = unit_in(header) or re.search(r"\b(per area|psf|psm)\b", words(header))
    return bool(is_per_area and _MONEY.search(f"{words(header)} {header}"))


def place_named(said: str) -> str | None:
    """'floor' for 'Level 2', 'building' for 'Block C'."""
    spelled = words(said)
    if _FLOOR_NAME.fullmatch(spelled):
        return "floor"
    return "building" if _BUILDING_NAME.fullmatch(spelled) else None


def is_not_for_people(room_type: str) -> bool:
    return bool(_NOT_FOR_PEOPLE.search(words(room_type)))
