"""What a label says: a room's number, its name and its area, in any mixture."""

import re
from functools import lru_cache
from typing import NamedTuple

from osa.files.drawings.sameness import WORD_FOR_ROOM
from osa.files.values import decimal_mark, number_or_none, unit_in

_AREA = re.compile(
    r"(?<![\w.,])(\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d{1,6}(?:[.,]\d{1,4})?) ?"
    r"(m ?\^?[2²]\^?|sq\.? ?(?:m|ft|feet)\.?|qm|[nagru]?a?sf|s\.f\.|ft ?[2²])(?![a-z\d])",
    re.IGNORECASE,
)
_OTHER_FIGURES = re.compile(
    r"""(?<![\w.,-])(?:
        [\d.,]+\ ?[x×]\ ?[\d.,]+ | \d+['’][-\d /"”]* | \d+["”°%] | 1\ ?:\ ?\d+ | [+±]\ ?[\d.,]+
        | \d{1,2}[./-]\d{1,2}[./-](?:19|20)\d\d | [\d.,]+\ ?(?:mm|cm) | \d+[.,]\d+\ ?m | \w+\ ?=\ ?[\d.,]+\w*
        | (?:\d\d?/)?\d\d?\ ?(?:places?|seats?|desks?|pers\w*|people|pax|plätze)
        | (?:floor|level|storey|[eé]tage|niveau|sheet|page|scale|rev)\ ?-?\d+ | \d+(?:st|nd|rd|th|\.?\ ?[ou]g)
    )(?!\w|:\d)""",
    re.IGNORECASE | re.VERBOSE,
)
_NUMBER = re.compile(
    r"""(?<![\w./-])(?:[A-Z]\ (?=\d\d))?  # 'A 101'
    (?=[\w./-]*\d)[^\W_][\w./-]{0,23}(?<![./_-])(?![\w/-])
    (?:\ [a-h](?![\w']))?  # 'B015 a'""",
    re.VERBOSE,
)
_MADE_BY_AN_EDITOR = re.compile(
    r"(path|rect(angle)?|poly(gon|line)|g|group|layer|use|svg|shape|vector|circle|ellipse|line|xmlid|svgid"
    r"|ebene|calque|element|cell|id|fill|stroke|clip|mask|frame|oval|.*copy)[\s_-]*\d[\d_-]*|[0-9a-f-]{16,}|0",
    re.IGNORECASE,
)
_MOST_WORDS = 6
"""Around a number. With more, the label is a remark."""


class Tag(NamedTuple):
    number: str = ""
    name: str = ""
    area: float = 0
    """In m²."""


def read_label(text: str) -> Tag:
    area = 0.0
    if found := _AREA.search(text):
        unit = unit_in(found[2].rstrip("^."))
        value = number_or_none(found[1], decimal_mark(found[1]) or ".") or 0.0
        area = value * unit.square_metres if unit else 0.0
    text = _OTHER_FIGURES.sub(" ", _AREA.sub(" ", text))
    numbers = list(_NUMBER.finditer(text))
    if not numbers:
        return Tag("", _tidy(text), area)
    # In 'Meeting 2, 1.14' the longer is the number.
    number = max(numbers, key=lambda match: min(len(match[0]), 3))
    name = _tidy(f"{text[: number.start()]} {text[number.end() :]}")
    if number.start() and len(name.split()) > _MOST_WORDS:
        return Tag("", "", area)
    if not WORD_FOR_ROOM.sub("", f"{name} 1").removesuffix("1"):
        name = ""
    if name and number.start() and len(number[0]) == 1:
        return Tag(_tidy(text), name, area)
    return Tag(re.sub(r" (?=[a-h]$)", "", number[0]), name, area)


def numbers_in(text: str) -> list[str]:
    """All that could be a room's number."""
    return _NUMBER.findall(_OTHER_FIGURES.sub(" ", _AREA.sub(" ", text)))


def number_in_id(id: str) -> str:
    """'1C01' for the id `_1C01` or `room-1C01`, and nothing for one such as `path123`."""
    id = re.sub(r"_x([0-7][0-9A-F])_", lambda code: chr(int(code[1], 16)), id)  # Illustrator's escapes
    id = WORD_FOR_ROOM.sub("", re.sub(r"_\d_$", "", id).strip("_ "))
    return "" if _MADE_BY_AN_EDITOR.fullmatch(id) else read_label(id).number


@lru_cache(maxsize=65536)
def pattern(number: str) -> str:
    """How a number is built. A building's rooms have few patterns, and other figures have others."""
    stem = re.sub(r"(?<=\d)[^\W\d]+$", "", number)
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]+", "A", stem))


def _tidy(text: str) -> str:
    return " ".join(text.split()).strip(" -–:,;()#")
