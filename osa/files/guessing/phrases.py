"""The words in cells that give a column away. None of them decides alone: each is weighed over a column."""

import re
from functools import lru_cache

from osa.files.guessing.vocabulary import is_not_for_people, words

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


def names_a_day(said: str) -> bool:
    return bool(_DAY.search(words(said)))


@lru_cache(maxsize=4096)
def is_room_use(said: str) -> bool:
    """'Office', 'Stair', 'Besprechung'."""
    return bool(_USE.search(words(said))) or is_not_for_people(said)


def looks_like_floor(said: str) -> bool:
    """'Ground', 'L2', '1. OG', 'Nivel 3', or a small number."""
    return bool(_FLOOR.search(words(said)))
