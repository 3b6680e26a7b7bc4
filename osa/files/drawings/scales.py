"""How many metres one unit of a drawing is. Files state a wrong unit as often as none."""

import math
from collections.abc import Iterable, Sequence
from statistics import median

from osa.files.drawings.fitted import Basis, Scale, Space, View
from osa.files.drawings.sheet import Origin, Sheet

UNITS = {"millimetres": 0.001, "centimetres": 0.01, "inches": 0.0254, "feet": 0.3048, "metres": 1.0}

_USUAL_ROOM = 16.0
_USUAL_WIDTH = 50.0
_AGREEMENT = 1.12
"""Lists measure to the face of a wall and drawings to its middle, or the other way round."""


def scale_of(
    sheet: Sheet, views: Sequence[View], chosen: float, listed: Sequence[tuple[Space, float]] = ()
) -> Scale:
    """`chosen` is the planner's word, and `listed` holds spaces with their areas in the room list."""
    if chosen:
        return Scale(chosen, Basis.PLANNER)
    if sheet.origin is Origin.MODEL:
        return Scale(1, Basis.FILE)
    spaces = [space for view in views for space in view.spaces]
    by_list = _from_areas(listed)
    own = _own_scale(sheet, spaces)
    if own and (not by_list or _agree(own.metres, by_list)):
        return own
    if by_list:
        return Scale(_snapped(by_list, sheet), Basis.LIST)
    return Scale(_guess(views, spaces, listed), Basis.GUESS)


def unit_name(metres: float) -> str:
    return next((name for name, length in UNITS.items() if math.isclose(length, metres)), "")


def likelier_unit(sizes: Sequence[float], metres: float) -> float:
    """Another unit, if this one makes the rooms oddly large or small and that one makes them usual."""
    likeliest = _nearest_unit(math.sqrt(_USUAL_ROOM / median(sizes)))
    is_odd = median(sizes) * metres**2 < 5 or (median(sizes) * metres**2 > 60 and min(sizes) * metres**2 > 15)
    return likeliest if is_odd and 7 < median(sizes) * likeliest**2 < 45 else 0


def _nearest_unit(metres: float) -> float:
    return min(UNITS.values(), key=lambda length: abs(math.log(length / metres)))


def _own_scale(sheet: Sheet, spaces: Sequence[Space]) -> Scale | None:
    by_labels = _from_areas((space, space.stated_area) for space in spaces)
    if by_labels and not (sheet.metres and _agree(sheet.metres, by_labels)):
        return Scale(_snapped(by_labels, sheet), Basis.LABELS)
    sizes = sorted(space.size for space in spaces if space.size)
    if sheet.metres and (by_labels or (_is_likely(sizes, sheet.metres) if sizes else len(spaces) < 5)):
        return Scale(sheet.metres, Basis.FILE)
    if sheet.origin is not Origin.CAD or not (sizes or len(spaces) >= 5):
        return None
    usual = math.sqrt(_USUAL_ROOM / median(sizes)) if sizes else math.sqrt(_USUAL_ROOM) / _spacing(spaces)
    unit = _nearest_unit(usual)
    if not sizes and sheet.metres and 1 / 2 < sheet.metres / usual < 2:
        unit = sheet.metres
    if not 1 / 3 < unit / usual < 3:
        return None
    return Scale(unit, Basis.FILE if unit == sheet.metres else Basis.USUAL_UNIT)


def _is_likely(sizes: Sequence[float], metres: float) -> bool:
    """Rooms may be large, but then some are small: nearly every floor has a store or a toilet."""
    small, middle = sizes[len(sizes) // 10] * metres**2, median(sizes) * metres**2
    return middle >= 3 and (middle <= 60 or small <= 15 or (len(sizes) < 15 and middle <= 600))


def _from_areas(spaces: Iterable[tuple[Space, float]]) -> float:
    """0 unless most of them agree."""
    ratios = [math.sqrt(area / space.size) for space, area in spaces if area > 0 and space.size]
    middle = median(ratios or [0.0])
    return middle if sum(_agree(ratio, middle) for ratio in ratios) > max(len(ratios) / 2, 1) else 0.0


def _agree(one: float, other: float) -> bool:
    return other / _AGREEMENT < one < other * _AGREEMENT


def _snapped(metres: float, sheet: Sheet) -> float:
    units = UNITS.values() if sheet.origin is Origin.CAD else ()
    return next((unit for unit in units if _agree(unit, metres)), metres)


def _guess(views: Sequence[View], spaces: Sequence[Space], listed: Sequence[tuple[Space, float]]) -> float:
    usual = median([area for _, area in listed if area > 0] or [_USUAL_ROOM])
    if sizes := [space.size for space in spaces if space.size]:
        return math.sqrt(usual / median(sizes))
    marks = spaces if len(spaces) > len(listed) else [space for space, _ in listed]
    if len(marks) >= 5:
        return math.sqrt(usual) / _spacing(marks)
    left, _, right, _ = views[0].bounds
    return _USUAL_WIDTH / (right - left or 1)


def _spacing(spaces: Sequence[Space]) -> float:
    """About the side of a usual room: the way from its label to the second nearest."""
    points = list({space.at for space in spaces})
    some = sorted(points)[:: len(points) // 100 + 1]
    return median(sorted(math.dist(a, b) for b in points)[:3][-1] for a in some) or 1.0
