"""A drawing's sheets as floors, each with its numbered spaces and what to draw behind them."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median

import numpy as np
import shapely
from shapely import Polygon, STRtree

from osa.files.drawings.finding.floors import floor_in_file_name, floor_in_title, stem
from osa.files.drawings.finding.rooms import Found, find_rooms
from osa.files.drawings.fitted import Space, View
from osa.files.drawings.geometry import largest, line_of, one_ring, polygons_in
from osa.files.drawings.sameness import key
from osa.files.drawings.sheet import Origin, Sheet
from osa.model import Floor
from osa.model.drawing import Line

_BACKDROP_POINTS = 12_000
"""Enough for a floor's walls, and few enough to redraw at once."""


def views_of(file: str, sheets: tuple[Sheet, ...], layer: str, listed: frozenset[str]) -> tuple[View, ...]:
    rooms = [find_rooms(sheet, listed, layer) for sheet in sheets]
    # A set of drawings has a cover and pages of notes.
    with_rooms = [index for index, each in enumerate(rooms) if len(each.found) > 1 or sheets[index].picture]
    is_model = sheets[0].origin is Origin.MODEL
    views: list[View] = []
    for index in range(len(sheets)) if is_model or not with_rooms else with_rooms:
        sheet, found = sheets[index], rooms[index]
        groups = [found.found] if is_model else _side_by_side(found.found, sheet)
        taken = {room.shape for room in found.found}
        others = (ring for i, shape in enumerate(sheet.shapes) if i not in taken for ring in shape.rings)
        lines = [*sheet.lines, *((*ring, ring[0]) for ring in others)]
        for number, group in enumerate(groups):
            is_alone = len(sheets) == len(groups) == 1
            name = sheet.floor or (floor_in_file_name(file) if is_alone else "")
            name = name or _title(sheet, group, groups) or _storey_in_numbers(group)
            name = name or (stem(file) if is_alone else f"{stem(file)} {len(views) + 1}")
            bounds = _bounds(sheet, group, lines)
            views.append(
                View(
                    index,
                    number,
                    Floor(sheet.building, name),
                    _spaces(group, sheet),
                    _backdrop(lines, bounds),
                    sheet.picture,
                    bounds,
                    found.layer,
                    found.layers,
                )
            )
    return tuple(views)


def _extent(room: Found) -> shapely.Geometry:
    return room.polygon or shapely.Point(room.at)


def _side_by_side(rooms: Sequence[Found], sheet: Sheet) -> list[Sequence[Found]]:
    """Groups of rooms that stand apart are floors if titles or numbers say so, and else wings of one."""
    if len(rooms) < 6:
        return [rooms]
    extents = [_extent(room) for room in rooms]
    if areas := [room.polygon.area for room in rooms if room.polygon]:
        reach = 0.6 * math.sqrt(median(areas))
    else:
        apart = STRtree(extents).query_nearest(extents, return_distance=True, exclusive=True)[1]
        reach = 2 * float(np.median(apart)) if len(apart) else 1.0
    islands = polygons_in(shapely.union_all(shapely.buffer(shapely.envelope(extents), reach, quad_segs=1)))
    if len(islands) < 2:
        return [rooms]
    members: dict[int, list[Found]] = {}
    for room, island in zip(rooms, STRtree(islands).nearest(extents).tolist(), strict=True):
        members.setdefault(island, []).append(room)
    large = sorted((i for i in members if len(members[i]) >= 3), key=lambda i: islands[i].bounds[:2])
    if len(large) < 2:
        return [rooms]
    tree = STRtree([islands[i] for i in large])
    for island in sorted(members.keys() - large):
        members[large[tree.nearest(islands[island])]] += members[island]
    groups = [members[island] for island in large]
    titles = [_title(sheet, group, groups) for group in groups]
    if len(set(titles) - {""}) < 2:
        titles = list(map(_storey_in_numbers, groups))
    floors: list[tuple[str, list[Found]]] = []
    for title, group in zip(titles, groups, strict=True):
        numbers = {room.tag.number for room in group}
        for other_title, other in floors:
            differ = title and other_title and title != other_title
            if not differ and len(numbers & {room.tag.number for room in other}) < len(numbers) / 3:
                other += group
                break
        else:
            floors.append((title, group))
    return [group for _, group in floors]


def _storey_in_numbers(rooms: Sequence[Found]) -> str:
    """'2' where nearly all the numbers are like 204, 2.04 or B-204."""
    found = (re.search(r"\b(\d{1,2}|G)[.-]\d{2,3}\D?$|(\d|\bG)\d{2,3}\D?$", r.tag.number) for r in rooms)
    counts = Counter(match[1] or match[2] for match in found if match)
    return next((storey for storey, count in counts.items() if count >= 0.8 * len(rooms)), "")


def _title(sheet: Sheet, group: Sequence[Found], groups: Sequence[Sequence[Found]]) -> str:
    """The floor named by the largest title that is nearer to this group than to the others."""
    titles = [(label, name) for label in sheet.labels if (name := floor_in_title(label.text))]
    if titles and len(groups) > 1:
        tree = STRtree([shapely.GeometryCollection(list(map(_extent, each))).envelope for each in groups])
        titles = [title for title in titles if groups[tree.nearest(shapely.Point(title[0].at))] is group]
    return max(titles, key=lambda title: title[0].height)[1] if titles else ""


def _spaces(rooms: Sequence[Found], sheet: Sheet) -> tuple[Space, ...]:
    """Largest first. A number that repeats is told apart as '200 (2)'."""
    rooms = sorted(rooms, key=lambda room: -_extent(room).area)
    seen: Counter[str] = Counter()
    spaces = []
    for room, drawn in zip(rooms, _without_rooms_within(rooms), strict=True):
        seen[number := room.tag.number.casefold()] += 1
        middle = (
            drawn.representative_point() if drawn and not drawn.contains(shapely.Point(room.at)) else None
        )
        spaces.append(
            Space(
                room.tag.number + (f" ({seen[number]})" if seen[number] > 1 else ""),
                (middle.x, middle.y) if middle else room.at,
                one_ring(drawn) if drawn else (),
                _extent(room).area,
                "" if key(room.tag.name) == key(number) else room.tag.name,
                "" if room.shape is None else sheet.shapes[room.shape].type,
                room.tag.area,
            )
        )
    return tuple(spaces)


def _without_rooms_within(rooms: Sequence[Found]) -> Iterator[Polygon | None]:
    """So that no room hides another, and a room in an open area is next to it."""
    tree = STRtree([room.polygon for room in rooms])
    for index, room in enumerate(rooms):
        polygon = room.polygon
        if polygon is None:
            yield None
            continue
        smaller = (tree.geometries[other] for other in tree.query(polygon, "intersects") if other > index)
        within = [other for other in smaller if polygon.intersection(other).area > 0.8 * other.area]
        rest = polygon
        if within:
            cut = shapely.union_all(within)
            rest = shapely.union_all([largest(part.difference(cut)) for part in polygons_in(polygon)])
        yield (rest if rest.area > 0.2 * polygon.area else polygon).simplify(math.sqrt(polygon.area) / 500)


def _bounds(sheet: Sheet, rooms: Sequence[Found], lines: Sequence[Line]) -> tuple[float, float, float, float]:
    """Around the rooms, so that the legend and the title block are left out."""
    if sheet.picture:
        return sheet.picture[1:]
    outlined = sum(room.polygon is not None for room in rooms)
    if len(rooms) > 5 or outlined > 1:
        points, margin = shapely.get_coordinates(list(map(_extent, rooms))), 0.04 if outlined else 0.15
    else:
        drawn = [shapely.get_coordinates(_extent(room)) for room in rooms]
        points, margin = np.array([point for line in (*lines, *drawn) for point in line] or [(0, 0)]), 0.02
        first, middle, last = np.percentile(points, (2, 50, 98), axis=0)
        if (is_near := abs(points - middle).max(axis=1) <= 3 * (last - first).max()).any():
            points = points[is_near]
    low, high = points.min(axis=0), points.max(axis=0)
    pad = margin * (high - low).max() or 1
    (left, bottom), (right, top) = (low - pad).tolist(), (high + pad).tolist()
    return left, bottom, right, top


def _backdrop(lines: Sequence[Line], bounds: tuple[float, float, float, float]) -> tuple[Line, ...]:
    """The lines that show most for their points, which are walls rather than chairs."""
    whole = [shapely.LineString(line) for line in lines]
    parts = shapely.get_parts(shapely.clip_by_rect(whole, *bounds)) if whole else np.array([])
    parts = shapely.simplify(parts, math.dist(bounds[:2], bounds[2:]) / 4000)
    counts = shapely.get_num_coordinates(parts)
    order = np.argsort(-shapely.length(parts) / np.maximum(counts, 1), kind="stable")
    kept = order[(np.cumsum(counts[order]) <= _BACKDROP_POINTS) & (counts[order] > 1)]
    return tuple(line_of(shapely.get_coordinates(part)) for part in parts[kept])
