"""What the name of a layer suggests. It only tips the balance: many drawings use no usual name."""

import re
from functools import lru_cache

_FOR_ROOMS = re.compile(
    r"(?<![a-z])rm|room|area|space|raum|räume|zone|pi[eè]ce|ruimte|num|(?<![a-z])n[or]\b", re.IGNORECASE
)
_FOR_OTHER_THINGS = re.compile(
    r"furn|desk|chair|wall|wand|(?<!in)door|glaz|window|cols|column|grid|dim|eqpm|equip|m[oö]bel|mobil|gros"
    r"|title|clipp",
    re.IGNORECASE,
)
_IN_ROOMS = re.compile(
    r"furn|desk|chair|grid|dim|eqpm|equip|m[oö]bel|mobil|title|clipp|anno|patt|clng|ceiling|(?<!in)door", re.I
)
_DESK = re.compile(
    r"desk|work.?(station|place)|wkst|wksf|schreibtisch|arbeitsplatz|escritorio|scrivania", re.I
)
_FURNITURE = re.compile(r"furn|m[oö]e?bel|mobili|meubil", re.IGNORECASE)
_NO_DESK = re.compile(
    r"chair|stuhl|sofa|couch|(?<![a-z])(table|tisch|bed|tiles?|bath|rug|tag)(?![a-z])|meeting|conference|dining"
    r"|reception|cabinet|cupboard|credenza|shel[fv]|storage|locker|schrank|counter",
    re.IGNORECASE,
)
_OF_THE_BUILDING = re.compile(
    r"ceiling|clng|light|lite|(?<!in)door|window|glaz|wall|wand|cols|column|stair|hvac|patt", re.IGNORECASE
)


def says_desk(words: str) -> bool:
    return bool(_DESK.search(words))


def says_furniture(words: str) -> bool:
    return bool(_FURNITURE.search(words))


def says_building(words: str) -> bool:
    return bool(_OF_THE_BUILDING.search(words)) and not says_desk(words)


def says_no_desk(words: str) -> bool:
    """'Desk with chair' is a desk, but neither 'Desk chair' nor 'Reception desk' is."""
    return bool(
        _NO_DESK.search(re.sub(r"(?i)(with|and|mit|[+&]).*", "", words) if says_desk(words) else words)
    )


@lru_cache(maxsize=4096)
def may_hold_walls(layer: str) -> bool:
    return "wall" in layer.lower() or not _IN_ROOMS.search(layer)


@lru_cache(maxsize=4096)
def likelihood(layer: str) -> float:
    """That it holds rooms or their numbers: 1 for a name that says nothing."""
    return 0.2 if _FOR_OTHER_THINGS.search(layer) else 2.5 if _FOR_ROOMS.search(layer) else 1
