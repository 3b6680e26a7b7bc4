"""What only the whole sheet can tell about a label: which marks are codes, and what 19,875 m² means."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache

import shapely

from osa.files.drawings.finding.labels import numbers_in, pattern
from osa.files.drawings.finding.views import views_of
from osa.files.drawings.fitted import View
from osa.files.drawings.geometry import polygon_of
from osa.files.drawings.sameness import key
from osa.files.drawings.sheet import Label, Sheet
from osa.files.values import decimal_mark, number_or_none

_CODE = re.compile(r"(?<![\w./-])[A-Z]{1,4}[-.]?\d{1,2}[A-Za-z]?(?![\w./-])")
"""Such as P-1 or CPT2, for a finish or a type of door. Some buildings number their rooms so too."""
_SCALE = re.compile(r"\b1 ?: ?\d+0\b")
_METRIC_AREA = re.compile(r"(?<![\w.,])\d[\d.,]*(?= ?(?:m ?\^?[2²]|sq\.? ?m|qm))", re.IGNORECASE)

_Mark = tuple[str, Label]


@lru_cache(maxsize=128)
def legible_views(
    file: str, sheets: tuple[Sheet, ...], layer: str, listed: frozenset[str]
) -> tuple[View, ...]:
    return views_of(file, tuple(legible(sheet, listed) for sheet in sheets), layer, listed)


def legible(sheet: Sheet, listed: Collection[str]) -> Sheet:
    """Without codes, and with areas that read only one way. `listed`: the keys of the listed numbers."""
    codes = {code for code in _codes(sheet) if key(code) not in listed}
    areas = (area for label in sheet.labels for area in _METRIC_AREA.findall(label.text))
    marks = Counter(filter(None, map(decimal_mark, areas)))
    usual_mark = max(marks, key=marks.__getitem__, default="")

    def plain_area(found: re.Match[str]) -> str:
        """Where nothing tells, a room is likelier to have three decimals than thousands of m²."""
        mark = decimal_mark(found[0]) or usual_mark or ("," if "," in found[0] else ".")
        area = number_or_none(found[0], mark)
        return found[0] if area is None else f"{area:.4f}"

    def plain(label: Label) -> Label:
        is_title = _SCALE.search(label.text)  # Its code is that of the paper or the drawing.
        text = _CODE.sub(lambda found: "" if is_title or found[0] in codes else found[0], label.text)
        return label._replace(text=_METRIC_AREA.sub(plain_area, text))

    return replace(sheet, labels=tuple(map(plain, sheet.labels)))


def _codes(sheet: Sheet) -> set[str]:
    """Codes repeat more than the rooms' numbers do, or stand in rooms that have a number."""
    families: dict[str, list[_Mark]] = defaultdict(list)
    for label in sheet.labels:
        for number in numbers_in(label.text):
            families[pattern(number)].append((number, label))
    rooms = max(families.values(), key=lambda marks: len(dict(marks)), default=[])
    codes: set[str] = set()
    for marks in families.values():
        if not all(_CODE.fullmatch(number) for number, _ in marks):
            continue
        if marks is rooms:
            are_codes = _repeats(marks) >= max(3, len(dict(marks)))
        else:
            are_codes = _repeats(marks) >= 2 * _repeats(rooms) or _accompany(marks, rooms, sheet)
        if are_codes:
            codes.update(dict(marks))
    return codes


def _repeats(marks: Sequence[_Mark]) -> float:
    return len(marks) / len(dict(marks))


def _accompany(marks: Sequence[_Mark], rooms: Sequence[_Mark], sheet: Sheet) -> bool:
    """Whether most have one of the rooms' numbers, in type as large, in the smallest outline around them."""
    outlines = shapely.STRtree([polygon_of(shape.rings) for shape in sheet.shapes])
    numbers = shapely.STRtree([shapely.Point(label.at) for _, label in rooms])

    def has_number(label: Label) -> bool:
        around = outlines.geometries[outlines.query(shapely.Point(label.at), "within")]
        inside = numbers.query(min(around, key=shapely.area, default=None), "contains")
        return len(inside) == 1 and rooms[inside[0]][1].height >= label.height

    is_likelier = len(dict(rooms)) > len(dict(marks)) or not _CODE.fullmatch(rooms[0][0])
    return is_likelier and sum(has_number(label) for _, label in marks) > len(marks) / 2
