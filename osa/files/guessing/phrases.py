"""The words in cells that give a column away. None of them decides alone: each is weighed over a column."""

import re
from functools import lru_cache

from osa.files.values import unit_in
from osa.files.vocabulary import words

_DAY = re.compile(
    r"\b(mo|tu|we|th|fr|di|mi|do|lu|ma|je|ve|wo|vr)|^((m|t|w|r|f|th|tu) ?){1,5}$|\b(all|every|daily)"
)
_USE = re.compile(
    r"\b(offices?|meeting|conference|boardroom|open plan|workspace|lab|laboratory|classroom|seminar|lecture"
    r"|teaching|reception|studio|workshop|break ?out|canteen|library|server|print|copy|lounge|archive|booth"
    r"|\w*buro|besprechung\w*|bureau|reunion|couloir|escalier|sanitaires?|oficina|despacho|pasillo|escalera"
    r"|aseos?|kantoor|vergader\w*|gang|ufficio|corridoio|kontor|biuro|escritorio)\b"
)
_FLOOR = re.compile(
    r"\b(floor|level|storey|etage|etasje|\w*geschoss|stock|ebene|niveau|nivel|planta|piso|piano|andar"
    r"|verdieping|pietro|kerros|vaning|plan|patro|emelet|kat|этаж|ground|basement|mezzanine|parter|parterre"
    r"|rez|rdc|begane|terreo|pavimento|poziom|podlazi|уровень|first|second|third|fourth|fifth)"
    r"\b(?<!open plan)|\d ?[階层層楼樓]"
    r"|^(-?\d\d?|[lf] ?\d\d?|\d\d? ?(f|og|ug|st|nd|rd|th|e|er|eme)|[uo]g ?\d?|g|gf|lg|eg|dg|m|b)$"
)
_FLOOR_NAME = re.compile(
    r"((floor|level|storey|etage|geschoss|niveau) \w{1,10}|\w{1,10} (floor|storey|etage|og)|ground|basement"
    r"|mezzanine|(lower|upper) ground( floor)?|eg)"
)
_MONEY = re.compile(r"[$£€¥]|\b(costs?|rent|rental|rate|price|kosten|miete|cout|loyer|eur|gbp|usd|chf)\b")
_BUILDING_NAME = re.compile(r"(building|block|gebaude) [\w ]{1,30}|[\w ]{1,30} (building|block)")
_NOT_FOR_PEOPLE = re.compile(
    r"\b(corridors?|circulation|hallway|lobby|stair\w*|lifts?|elevators?|toilets?|wcs?|restrooms?|washrooms?"
    r"|bathrooms?|showers?|stores?|storage|storeroom|cupboard|closet|plant|mechanical|electrical|risers?"
    r"|shafts?|ducts?|void|janitor\w*|cleaner\w*|kitchen\w*|vestibule|flur|treppe\w*|lager"
    r"|parking|car park|garage|ladies|gents|lavator\w+|escalators?)\b"
)


def names_a_day(said: str) -> bool:
    return bool(_DAY.search(words(said)))


@lru_cache(maxsize=4096)
def is_room_use(said: str) -> bool:
    """'Office', 'Stair', 'Besprechung'."""
    return bool(_USE.search(words(said))) or is_not_for_people(said)


def looks_like_floor(said: str) -> bool:
    """'Ground', 'L2', '1. OG', 'Nivel 3', or a small number."""
    return bool(_FLOOR.search(words(said)))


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
