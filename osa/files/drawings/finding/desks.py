"""Which of a sheet's furniture is desks, and their numbers.

A size alone makes no desk, since tables, tiles and the frames of labels have it too. There must also be
a name, a chair, or other desks in a bench.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import STRtree

from osa.files.drawings.finding.labels import number_in_id, read_label
from osa.files.drawings.finding.layers import says_building, says_desk, says_furniture, says_no_desk
from osa.files.drawings.geometry import polygon_of, polygons_in, sides_of
from osa.files.drawings.sameness import key
from osa.files.drawings.sheet import Label, Shape, Sheet

_USUAL_LENGTH = 1.6
_TOUCHING, _REACH, _NEXT_DESK = 0.12, 0.5, 2.2
"""In metres: the gap in a bench, that to a desk's chair or label, and from one desk's middle to the next."""
_WORD_FOR_DESK = re.compile(r"^(desk|seat|workstation)(?![a-z])[\s._:#-]*", re.IGNORECASE)


class FoundDesk(NamedTuple):
    outline: shapely.Polygon
    """In the drawing's own units."""
    number: str
    label: Label | None


class _Piece(NamedTuple):
    """In metres."""

    shape: Shape
    outline: shapely.Polygon
    length: float
    width: float

    @property
    def is_named(self) -> bool:
        return says_desk(self.shape.words)

    @property
    def is_chair(self) -> bool:
        return 0.35 < self.width <= self.length < 0.85

    @property
    def is_oblong(self) -> bool:
        return bool(self.outline.area > 0.9 * self.length * self.width)

    @property
    def is_desktop(self) -> bool:
        """An oblong or an L."""
        length, width, outline = self.length, self.width, self.outline
        if self.is_oblong:
            return 1.15 < length < 2.1 and 0.58 < width < 1.05 and length > 1.3 * width
        is_bent = 0.5 * length * width < outline.area < 0.92 * outline.convex_hull.area
        return 1.15 < width <= length < 2.3 and is_bent and len(outline.exterior.coords) < 11

    @property
    def is_station(self) -> bool:
        return self.is_oblong and self.width > 1.15 and 1.5 < self.length < 2.6

    @property
    def could_be_desk(self) -> bool:
        """A block that is called a desk may take in its chair."""
        if says_no_desk(self.shape.name) or (says_no_desk(self.shape.words) and not self.is_named):
            return False
        return self.is_desktop or (self.is_named and 0.95 < self.length < 2.6 and self.width > 0.55)


@lru_cache(maxsize=128)
def find_desks(sheet: Sheet, metres: float) -> tuple[FoundDesk, ...]:
    """`metres`: to one unit of the drawing, or 0 where that is not known."""
    pieces = _pieces(sheet, metres := metres or _metres_by_desks(sheet))
    tops = _without_tiles(_once_each([piece for piece in pieces if piece.could_be_desk]), deepest=2.3)
    chairs = _once_each([piece for piece in pieces if piece.is_chair])
    desks = _once_each([*_borne_out(tops, chairs), *_stations(pieces, chairs)])
    labels = _labels(desks, sheet.labels, metres) if desks else {}
    return tuple(
        FoundDesk(polygon_of(desk.shape.rings), _number(desk.shape, labels.get(index)), labels.get(index))
        for index, desk in enumerate(desks)
    )


@lru_cache(maxsize=128)
def without_desks(sheet: Sheet, metres: float, listed: frozenset[str]) -> Sheet:
    """So that no desk's number is taken for a room's. `listed`: the keys of the rooms' numbers."""
    desks = [desk for desk in find_desks(sheet, metres) if desk.number and key(desk.number) not in listed]
    if not desks:
        return sheet
    labels, numbers = {desk.label for desk in desks}, {desk.number for desk in desks}
    return replace(
        sheet,
        labels=tuple(label for label in sheet.labels if label not in labels),
        shapes=tuple(s._replace(number="") if _number(s, None) in numbers else s for s in sheet.shapes),
    )


def _metres_by_desks(sheet: Sheet) -> float:
    named = [polygon_of(s.rings) for s in sheet.furniture if says_desk(s.words) and not says_no_desk(s.name)]
    oblong = [length for length, width in sides_of(named).tolist() if length > 1.3 * width]
    return _USUAL_LENGTH / median(oblong) if oblong else 0


def _pieces(sheet: Sheet, metres: float) -> list[_Piece]:
    shapes = [shape for shape in sheet.furniture if not says_building(shape.words)] if metres else []
    outlines = [polygon_of([np.multiply(shape.rings[0], metres)]) for shape in shapes]
    sized = zip(shapes, outlines, sides_of(outlines).tolist(), strict=True)
    return [_Piece(shape, outline, length, width) for shape, outline, (length, width) in sized if width]


def _outlines(pieces: Sequence[_Piece]) -> Any:
    return np.array([piece.outline for piece in pieces], object)


def _once_each(pieces: Sequence[_Piece]) -> list[_Piece]:
    """A block, its outline and its fill are one thing."""
    pieces = sorted(
        pieces, key=lambda piece: (not piece.is_desktop, not piece.shape.number, -piece.outline.area)
    )
    outlines, covered = _outlines(pieces), set()
    for first, later in sorted(STRtree(outlines).query(outlines, "intersects").T.tolist()):
        one, other = outlines[first], outlines[later]
        if first < later and first not in covered and one.intersection(other).area > other.area / 5:
            covered.add(later)
    return [piece for index, piece in enumerate(pieces) if index not in covered]


def _without_tiles(tops: Sequence[_Piece], deepest: float) -> list[_Piece]:
    """A bench is two desks deep. Nobody could sit in the middle of anything deeper."""
    oblongs = [top for top in tops if top.is_oblong and not top.is_named]
    whole = shapely.union_all(shapely.buffer(_outlines(oblongs), _TOUCHING / 2, join_style="mitre"))
    deep = STRtree([part for part in polygons_in(whole) if not part.buffer(-deepest / 2).is_empty])
    return [top for top in tops if not len(deep.query(top.outline, "within"))]


def _borne_out(tops: Sequence[_Piece], chairs: Sequence[_Piece]) -> Iterator[_Piece]:
    """Where desks are drawn with chairs, a top with none is a cupboard, or the return of a desk."""
    outlines = _outlines(tops)
    tree, seats = STRtree(outlines), shapely.centroid(_outlines(chairs))
    (own, nearest), gaps = tree.query_nearest(seats, _REACH + 0.2, return_distance=True, all_matches=False)
    around: dict[int, list[Any]] = {index: [] for index in range(len(tops))}
    for seat, top in zip(own[gaps > 0], nearest[gaps > 0], strict=True):  # On a top, it is a screen.
        around[top].append(seats[seat])
    are_seated = [_seats_one(top, around[index]) for index, top in enumerate(tops)]
    has_chairs = sum(are_seated) > len(tops) / 2
    touching = Counter(tree.query(outlines, "dwithin", _TOUCHING)[0].tolist())
    for index, top in enumerate(tops):
        if top.is_named:
            is_desk = bool(around[index]) or touching[index] == 1 or not (has_chairs and top.length < 1.3)
        elif has_chairs or len(around[index]) > 1 or are_seated[index]:
            is_desk = are_seated[index]
        else:
            is_desk = says_furniture(top.shape.words) or (touching[index] > 2 and top.width > 0.65)
        if is_desk:
            yield top


def _stations(pieces: Sequence[_Piece], chairs: Sequence[_Piece]) -> Iterator[_Piece]:
    """Outlines around a desk and its chair: a layer of them that stand in rows, most with furniture in."""
    on_layer: dict[str, list[_Piece]] = defaultdict(list)
    for piece in pieces:
        if piece.is_station and not says_no_desk(piece.shape.words):
            on_layer[piece.shape.layer].append(piece)
    small = (piece for piece in pieces if piece.length < 1 and says_furniture(piece.shape.layer))
    seats, things = (STRtree(shapely.centroid(_outlines(each))) for each in (chairs, [*chairs, *small]))
    for layer in on_layer.values():
        alike = _without_tiles(_once_each(layer), deepest=5.3)
        outlines = _outlines(alike)
        held = Counter(seats.query(outlines, "contains")[0].tolist())
        furnished = set(things.query(outlines, "contains")[0].tolist())
        in_rows = {a for a, b in STRtree(outlines).query(outlines, "dwithin", _TOUCHING).T.tolist() if a != b}
        if sum(held[index] < 2 for index in in_rows & furnished) > max(3, len(alike) / 2):
            yield from (piece for index, piece in enumerate(alike) if held[index] < 2)


def _seats_one(top: _Piece, chairs: Sequence[Any]) -> bool:
    """One chair at a long side, and at most two for visitors at the other. A table has more."""
    if not chairs or not top.is_oblong:
        return len(chairs) == 1
    corners = shapely.get_coordinates(top.outline.oriented_envelope) @ (1, 1j)
    along = max(np.diff(corners), key=abs)
    offsets = (shapely.get_coordinates(chairs) @ (1, 1j) - corners[:4].mean()) / along
    sides = Counter((offsets.imag > 0)[abs(offsets.real) < 0.5].tolist())
    return 1 in sides.values() and len(chairs) <= min(3, sides.total() + 1)


def _labels(desks: Sequence[_Piece], labels: Sequence[Label], metres: float) -> dict[int, Label]:
    """By the index of the desk. A room's number may chance to lie on a desk, so labels are judged by kind."""
    kinds: dict[tuple[str, str], list[Label]] = defaultdict(list)
    for label in labels:
        if read_label(label.text).number:
            kinds[label.layer, f"{label.height:.2g}"].append(label)
    tree, found = STRtree(_outlines(desks)), dict[int, Label]()
    for (layer, _), alike in sorted(kinds.items(), key=lambda kind: len(kind[1])):
        points = shapely.points(np.multiply([label.at for label in alike], metres))
        (own, desk), gaps = tree.query_nearest(points, _REACH, return_distance=True, all_matches=False)
        are_for_desks = says_desk(layer) or says_furniture(layer) or _are_close(points[own])
        if are_for_desks and len(own) > 0.6 * len(alike) and _are_distinct(alike):
            found |= {int(desk[each]): alike[own[each]] for each in np.argsort(-gaps, kind="stable")}
    return found


def _are_close(points: Any) -> bool:
    """Closer than the numbers of rooms would be."""
    close = STRtree(points).query_nearest(points, _NEXT_DESK, exclusive=True, all_matches=False)[0]
    return len(close) > len(points) / 2


def _are_distinct(labels: Collection[Label]) -> bool:
    """A maker's code repeats."""
    return len({label.text for label in labels}) > len(labels) / 10 + 0.9 * (len(labels) > 1)


def _number(shape: Shape, label: Label | None) -> str:
    said = read_label(label.text).number if label else number_in_id(shape.number)
    return _WORD_FOR_DESK.sub("", said)
