"""Which outlines of a sheet are rooms, and which number each has.

Walls, desks and the whole floor are closed outlines too, and doors and desks have numbers. The rooms are on
the pair of layers, one of outlines and one of labels, that best puts one number in each outline.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

import shapely
from shapely import Polygon, STRtree

from osa.domain.drawing import Point
from osa.files.drawings.drawing import NO_LAYER
from osa.files.drawings.geometry import polygon_of
from osa.files.drawings.labels import Tag, key, number_in_id, pattern, read_label
from osa.files.drawings.layers import likelihood
from osa.files.drawings.sheet import Origin, Sheet

OWN_NUMBERS = "Outlines with a number of their own"
"""Stands for a layer, where each room has an id, or a layer to itself."""

_FEWEST = 0.15
"""Where a smaller share of the numbers have an outline, those outlines are chance."""


class Found(NamedTuple):
    tag: Tag
    at: Point
    shape: int | None
    """None for a room that has only a label."""
    polygon: Polygon | None


@dataclass(frozen=True)
class Rooms:
    found: Sequence[Found]
    layer: str
    layers: dict[str, int]


def find_rooms(sheet: Sheet, listed: Collection[str], layer: str) -> Rooms:
    """`listed`: the keys of the numbers in the room list. `layer`: the planner's choice, if any."""
    polygons = [polygon_of(shape.rings) for shape in sheet.shapes]
    if sheet.origin is Origin.MODEL and any(shape.number for shape in sheet.shapes):
        modelled = [
            Found(Tag(shape.number, shape.name, shape.area), _middle(polygon), index, polygon)
            for index, (shape, polygon) in enumerate(zip(sheet.shapes, polygons, strict=True))
            if shape.number and polygon.area
        ]
        return Rooms(_without_zones(modelled), "", {})
    search = _Search(sheet, polygons, listed)
    own = search.with_own_numbers()
    labelled = search.with_labels(layer) if layer != OWN_NUMBERS else []
    layers = search.layers()
    if own:
        layers = {OWN_NUMBERS: len(own)} | layers
    # Where they do about as well, labels win, since they are what people see.
    if layer == OWN_NUMBERS or (not layer and search.worth(own) > 1.25 * search.worth(labelled)):
        return Rooms(search.described(own), OWN_NUMBERS, layers)
    used = Counter(sheet.shapes[room.shape].layer for room in labelled if room.shape is not None)
    return Rooms(search.described(labelled), max(used, key=used.__getitem__, default=NO_LAYER), layers)


def _without_zones(rooms: Sequence[Found]) -> list[Found]:
    """A model may have a space for a whole floor or wing, over its rooms."""
    tree = STRtree([room.polygon for room in rooms])

    def is_zone(polygon: Polygon) -> bool:
        inside = tree.geometries[tree.query(polygon.buffer(0.3), "contains")]
        smaller = [other for other in inside if other.area < polygon.area * 0.6]
        return len(smaller) > 2 and bool(shapely.union_all(smaller).area > 0.75 * polygon.area)

    return [room for room in rooms if not is_zone(room.polygon)]


def _middle(polygon: Polygon) -> Point:
    """The middle of an L may lie outside it."""
    point = polygon.centroid if polygon.contains(polygon.centroid) else polygon.representative_point()
    return point.x, point.y


class _Search:
    """Shapes and labels are known by their indexes in the sheet."""

    def __init__(self, sheet: Sheet, polygons: Sequence[Polygon], listed: Collection[str]) -> None:
        self.shapes, self.labels, self.polygons, self.listed = sheet.shapes, sheet.labels, polygons, listed
        self.areas = [polygon.area for polygon in polygons]
        self.tags = self._tags()
        self.keys = [key(tag.number) for tag in self.tags]
        self.points = [shapely.Point(label.at) for label in self.labels]
        self.tree = STRtree(polygons)
        self.inside: dict[int, list[int]] = defaultdict(list)
        if self.points:
            for shape, label in STRtree(self.points).query(self.tree.geometries, "contains").T.tolist():
                self.inside[shape].append(label)
        self.on_layer: dict[str, list[int]] = defaultdict(list)
        for index, shape in enumerate(self.shapes):
            if self.areas[index]:
                self.on_layer[shape.layer].append(index)
        self.scores = self._scores()
        self.taken: dict[int, int] = {}
        """Each room's shape, with its label."""
        self.free: set[int] = set()
        """The numbers that have no outline yet."""

    def layers(self) -> dict[str, int]:
        best: dict[str, float] = defaultdict(float)
        for (outlines, _), score in self.scores.items():
            best[outlines] = max(best[outlines], score)
        ranked = sorted(self.on_layer, key=lambda layer: (-best[layer], -len(self.on_layer[layer])))
        return {layer: len(self.on_layer[layer]) for layer in ranked}

    def worth(self, rooms: Iterable[Found]) -> float:
        return sum(map(self._weight, {key(room.tag.number) for room in rooms if room.polygon}))

    def with_own_numbers(self) -> list[Found]:
        rooms = []
        for index, shape in enumerate(self.shapes):
            said = shape.number or (shape.layer if len(self.on_layer.get(shape.layer, ())) <= 2 else "")
            number = number_in_id(said)
            if key(number) not in self.listed:
                is_other = min(likelihood(said), likelihood(shape.layer)) < 1
                number = said if key(said) in self.listed and said != "0" else "" if is_other else number
            if number and self.areas[index]:
                polygon = self.polygons[index]
                rooms.append(Found(Tag(number, shape.name), _middle(polygon), index, polygon))
        # An outline and its fill are one room.
        once = {(r.tag.number, r.polygon and round(math.log(r.polygon.area), 2)): r for r in rooms}
        return list(once.values()) if len(once) >= 3 or self.worth(rooms) >= 1 else []

    def with_labels(self, chosen: str) -> list[Found]:
        scores = {pair: score for pair, score in self.scores.items() if not chosen or pair[0] == chosen}
        outlines, numbers = max(scores, key=scores.__getitem__, default=("", self._layer_of_most_numbers()))
        if scores:
            main = self._choose_labels(numbers)
            self._claim(self.on_layer[outlines], main)
            if not chosen and self.taken:
                self._claim_on_other_layers(outlines, main)
            self._claim_nearby(main)
            self._release_desks()
        most = self._layer_of_most_numbers()
        if (
            not chosen
            and len(self.taken) < _FEWEST * len(self._numbers_on(most)) / max(likelihood(outlines), 1) ** 2
        ):
            self.taken = {}
        if not self.taken:
            main = self._choose_labels(most)
        rooms = [
            Found(self.tags[label], _middle(self.polygons[shape]), shape, self.polygons[shape])
            for shape, label in self.taken.items()
        ]
        rooms += self._without_outlines(main)
        # One or two codes in a drawing are more likely those of its furniture.
        keys = {key(room.tag.number) for room in rooms}
        is_sure = chosen or likelihood(outlines) > 1 or any(each in self.listed for each in keys)
        return rooms if is_sure or len(keys) > 2 else []

    def described(self, rooms: Sequence[Found]) -> list[Found]:
        """With the names and areas that stand in labels of their own."""
        owner: dict[int, int] = {}
        for shape in sorted((r.shape for r in rooms if r.shape is not None), key=lambda s: -self.areas[s]):
            owner |= dict.fromkeys(self.inside[shape], shape)
        names: dict[int, list[int]] = defaultdict(list)
        areas: dict[int, float] = {}
        for label, shape in owner.items():
            tag = self.tags[label]
            if tag.area:
                areas.setdefault(shape, tag.area)
            if not tag.number and len(tag.name) > 1 and likelihood(self.labels[label].layer) >= 1:
                names[shape].append(label)
        rooms_named = Counter(
            layer for inside in names.values() for layer in {self.labels[label].layer for label in inside}
        )

        def describe(room: Found) -> Found:
            if room.shape is None:
                return room
            ranked = ((self.labels[label].layer, label) for label in names[room.shape])
            layer, label = max(
                ranked,
                key=lambda each: (
                    "name" in each[0].lower(),
                    rooms_named[each[0]],
                    self.labels[each[1]].height,
                ),
                default=("", None),
            )
            name = self.tags[label].name if label is not None and rooms_named[layer] > len(rooms) / 10 else ""
            tag = Tag(room.tag.number, room.tag.name or name, room.tag.area or areas.get(room.shape, 0))
            return room._replace(tag=tag)

        return list(map(describe, rooms))

    def _tags(self) -> list[Tag]:
        """Rooms may go by name: those that the list names so, or all where nothing has a number."""
        tags = [read_label(label.text) for label in self.labels]
        by_name = not self.listed and sum(bool(tag.number) for tag in tags) < 2 and len(tags) >= 3
        for index, (tag, label) in enumerate(zip(tags, self.labels, strict=True)):
            whole = " ".join(label.text.split())
            if key(tag.number) not in self.listed and key(whole) in self.listed:
                tags[index] = Tag(whole, "", tag.area)
            elif not tag.number and (key(tag.name) in self.listed or (by_name and 2 < len(tag.name) < 40)):
                tags[index] = Tag(tag.name, tag.name, tag.area)
        return tags

    def _weight(self, number_key: str) -> float:
        return 1 if number_key in self.listed else 0.1

    def _scores(self) -> dict[tuple[str, str], float]:
        """By layer of outlines and layer of labels. Sizes count, or desks and doors would beat the rooms."""
        held: dict[tuple[str, str], dict[str, tuple[float, float, int]]] = defaultdict(dict)
        for shape, labels in self.inside.items():
            by_layer: dict[str, list[int]] = defaultdict(list)
            for label in filter(self.keys.__getitem__, labels):
                by_layer[self.labels[label].layer].append(label)
            for layer, inside in by_layer.items():
                best = max(inside, key=self._rank)
                rivals = {self.keys[label] for label in inside if self._rank(label) == self._rank(best)}
                number, rooms = self.keys[best], held[self.shapes[shape].layer, layer]
                room = (self._weight(number) / len(rivals), self.areas[shape], best)
                rooms[number] = max(rooms.get(number, room), room)
        return {
            pair: self._score(list(rooms.values())) * likelihood(pair[0]) * likelihood(pair[1])
            for pair, rooms in held.items()
            if not self._are_frames(rooms.values())
        }

    def _score(self, rooms: Sequence[tuple[float, float, int]]) -> float:
        """Of rooms, each a weight, an area and a label."""
        large = sorted(area for _, area, _ in rooms)[(len(rooms) - 1) * 4 // 5]
        return min(len(rooms), 5) * sum(
            weight * math.sqrt(min(area, large) * (self.labels[label].height or 1))
            for weight, area, label in rooms
        )

    def _are_frames(self, rooms: Iterable[tuple[float, float, int]]) -> bool:
        """A label may have a box around it."""
        labelled = ((area, self.labels[label]) for _, area, label in rooms)
        return median(label.height**2 * len(label.text) / area for area, label in labelled) > 1 / 4

    def _rank(self, label: int) -> tuple[bool, float]:
        return self.keys[label] in self.listed, float(f"{self.labels[label].height:.2g}")

    def _release_desks(self) -> None:
        """An outline within a room is no room if its number is in smaller type, or is like 101-2 in 101."""
        for room, own in list(self.taken.items()):
            numbered_after = re.compile(re.escape(self.tags[own].number) + r"[-./]\w")
            for shape in self.tree.query(self.polygons[room], "contains").tolist():
                label = self.taken.get(shape)
                if label is not None and self.keys[label] not in self.listed:
                    is_smaller = self.labels[label].height < 0.8 * self.labels[own].height
                    if is_smaller or numbered_after.match(self.tags[label].number):
                        del self.taken[shape]

    def _numbers_on(self, layer: str) -> set[str]:
        return {k for k, label in zip(self.keys, self.labels, strict=True) if k and label.layer == layer}

    def _layer_of_most_numbers(self) -> str:
        worth: dict[str, float] = defaultdict(float)
        for layer, number in dict.fromkeys(
            zip((label.layer for label in self.labels), self.keys, strict=True)
        ):
            worth[layer] += self._weight(number) * likelihood(layer) * bool(number)
        return max(worth, key=worth.__getitem__, default="")

    def _choose_labels(self, layer: str) -> dict[int, float]:
        """Free the layer's numbers and others like them. Gives the former, with their patterns' shares."""
        patterns = {index: pattern(tag.number) for index, tag in enumerate(self.tags) if self.keys[index]}
        main = [index for index in patterns if self.labels[index].layer == layer]
        counts = Counter(patterns[index] for index in {self.keys[i]: i for i in main}.values())
        self.free = set(main) | {
            index
            for index, shape in patterns.items()
            if likelihood(self.labels[index].layer) >= 1
            and (self.keys[index] in self.listed or counts[shape] > counts.total() / 10)
        }
        return {index: counts[patterns[index]] / counts.total() for index in main}

    def _free_in(self, shape: int) -> list[int]:
        return [label for label in self.inside[shape] if label in self.free]

    def _claim(self, shapes: Sequence[int], main: dict[int, float], crowded: bool = True) -> None:
        """First the outlines with one number, of which the largest is the room and the rest its furniture."""
        shapes = sorted((shape for shape in shapes if shape not in self.taken), key=self.areas.__getitem__)
        for shape in reversed(shapes):
            inside = self._free_in(shape)
            if len({self.keys[label] for label in inside}) == 1:
                self._take(shape, inside[0])
        for shape in shapes:
            inside = self._free_in(shape)
            if inside and shape not in self.taken and (crowded or len(inside) == 1):
                self._take(shape, max(inside, key=lambda label: self._claim_of(label, shape, main)))

    def _claim_of(self, label: int, shape: int, main: dict[int, float]) -> tuple[float, ...]:
        """Of several numbers in an outline, which is the room's own."""
        area = self.areas[shape]
        others = self.tree.query(self.points[label], "within").tolist()
        has_another_home = any(area / 40 < self.areas[other] < area * 0.9 for other in others)
        return (
            self.keys[label] in self.listed,
            label in main,
            float(f"{self.labels[label].height:.2g}"),
            main.get(label, 0) > 0.1,
            not has_another_home,
            -len(self.keys[label]),
            -self.points[label].distance(self.polygons[shape].centroid),
        )

    def _take(self, shape: int, label: int) -> None:
        """Unless it is a wing or the whole floor, or a second outline of a room that has one."""
        polygon = self.polygons[shape]
        rooms = [other for other in self.tree.query(polygon, "intersects").tolist() if other in self.taken]
        shared = [polygon.intersection(self.polygons[other]).area for other in rooms]
        within = [part for part, other in zip(shared, rooms, strict=True) if part > self.areas[other] / 2]
        if sum(within) > 0.6 * polygon.area or len(within) > max(3, len(self.taken) / 2):
            return
        if len(self._free_in(shape)) > max(8, (len(self.free) + len(self.taken)) * 0.6):
            return
        self.taken[shape] = label
        self.free -= {each for each in self.inside[shape] if self.keys[each] == self.keys[label]}

    def _claim_on_other_layers(self, first: str, main: dict[int, float]) -> None:
        """Rooms may be on a layer for each department, or in a colour for each."""
        usual = median(self.areas[shape] for shape in self.taken)

        def could_be_room(shape: int) -> bool:
            around = self.tree.query(self.polygons[shape].representative_point(), "within").tolist()
            is_within = any(room in self.taken and self.areas[room] > self.areas[shape] for room in around)
            return bool(self.areas[shape] > usual / (3 if is_within else 20))

        layers = [layer for layer in self.layers() if layer != first and likelihood(layer) >= 1]
        for crowded in (False, True):
            for layer in layers:
                shapes = self.on_layer[layer]
                if not crowded or sum(shape in self.taken for shape in shapes) > 1:
                    self._claim([s for s in shapes if self._free_in(s) and could_be_room(s)], main, crowded)

    def _claim_nearby(self, main: dict[int, float]) -> None:
        """The label of a small room may stand beside it."""
        used = Counter(self.shapes[shape].layer for shape in self.taken)
        layers = {layer for layer, count in used.items() if count > len(self.on_layer[layer]) / 3}
        pairs = []
        for label in self.free & main.keys():
            point, reach = self.points[label], self.labels[label].height * len(self.tags[label].number)
            for shape in self.tree.query(point, "dwithin", distance=reach).tolist():
                if self.shapes[shape].layer in layers and self.areas[shape]:
                    pairs.append((point.distance(self.polygons[shape]), label, shape))
        for _, label, shape in sorted(pairs):
            if label in self.free and shape not in self.taken:
                self._take(shape, label)
                if shape in self.taken:
                    self.free.discard(label)

    def _without_outlines(self, main: dict[int, float]) -> list[Found]:
        seen = {self.keys[label] for label in self.taken.values()}
        in_a_room = {label for shape in self.taken for label in self.inside[shape]}
        repeats = Counter(self.keys[label] for label in main)
        rooms = []
        for label in sorted(self.free, key=lambda label: (label not in main, label)):
            number = self.keys[label]
            is_likely = main.get(label, 0) > 0.1 and label not in in_a_room and repeats[number] < 3
            if number not in seen and (number in self.listed or is_likely):
                seen.add(number)
                rooms.append(Found(self.tags[label], self.labels[label].at, None, None))
        return rooms
