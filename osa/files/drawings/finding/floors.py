"""Which floor a file's name or a title speaks of."""

import re
from functools import lru_cache

from osa.files.values import fold
from osa.model.order import ORDINALS

_WORD = r"(?:floor|level|storey|[eé]tage|niveau|geschoss|planta|piano|verdieping)"
_NAMED = rf"(?:(?:lower |upper )?ground|basement|mezzanine|{'|'.join(ORDINALS)})"
_TITLES = (
    rf"\b(\d{{1,3}})(?:st|nd|rd|th|e|er)? ?{_WORD}\b",
    rf"\b({_NAMED}) ?{_WORD}\b",
    rf"\b{_WORD} ?(-?\d{{1,3}}|[a-z]\d?|{_NAMED})\b",
    r"\b(\d{1,2})\.? ?og\b",
    r"\b(erdgeschoss|rez.de.chauss[eé]e|basement|mezzanine)\b",
)
_SHORT = (
    rf"\b({_NAMED}|eg|gf|rdc)\b",
    r"\b(?:l|f|fl|flr|lvl) ?(\d{1,2})\b",
)
_AT_THE_END = r"(?<!\d)(\d{1,2}|\b[gb])f?$"
_GROUND = ("erdgeschoss", "rdc", "rez de chaussée", "rez de chaussee")


def floor_in_title(text: str) -> str:
    """'2' for 'SECOND FLOOR PLAN', and nothing for a label that names no floor."""
    return _first(_TITLES, text) if len(text) < 80 else ""


@lru_cache(maxsize=4096)
def floor_in_layer(layer: str) -> str:
    return _first(_TITLES + _SHORT, layer)


def floor_in_file_name(file: str) -> str:
    return _first((*_TITLES, *_SHORT, _AT_THE_END), stem(file))


def stem(file: str) -> str:
    return re.sub(r"^.*[/\\]|\.\w+$", "", file)


def _first(patterns: tuple[str, ...], text: str) -> str:
    words = re.sub(r"_|(?<=\w)-|-(?!\d)", " ", fold(text))
    found = next(filter(None, (re.search(each, words) for each in patterns)), None)
    if found is None:
        return ""
    name = found[1]
    if name in ORDINALS:
        return str(ORDINALS.index(name) + 1)
    if name.lstrip("-").isdigit():
        return str(int(name))
    return "Ground" if name in _GROUND else name.upper() if len(name) < 3 else name.capitalize()
