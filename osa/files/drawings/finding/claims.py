"""Gives each number the outline that is its room's."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from osa.files.drawings.finding.contents import Contents
from osa.files.drawings.finding.labels import pattern
from osa.files.drawings.finding.layers import likelihood

_USUAL = 0.1
"""A pattern of numbers is usual if more than this share of them have it."""


class Claims:
    def __init__(self, contents: Contents, layer: str) -> None:
        """The numbers are those on this layer, and those elsewhere that are like them or listed."""
        self.contents = contents
        patterns = {
            index: pattern(tag.number) for index, tag in enumerate(contents.tags) if contents.keys[index]
        }
        self.main = {index for index in patterns if contents.labels[index].layer == layer}
        counts = Counter({contents.keys[index]: patterns[index] for index in sorted(self.main)}.values())
        self.usual = {index for index in patterns if counts[patterns[index]] > _USUAL * counts.total()}
        others = (index for index in patterns if index in self.usual or contents.is_listed(index))
        self.free = self.main | {index for index in others if likelihood(contents.labels[index].layer) >= 1}
        self.taken: dict[int, int] = {}
        """Each room's shape, with its label."""

    def search(self, first: str, others: Sequence[str]) -> None:
        """Through these layers of outlines."""
        self._claim(self.contents.on_layer[first])
        if self.taken:
            self._claim_on([layer for layer in others if likelihood(layer) >= 1])
        self._claim_nearby()
        self._release_desks()

    def without_outlines(self) -> Iterator[int]:
        """The labels of rooms that have none."""
        keys = self.contents.keys
        seen = {keys[label] for label in self.taken.values()}
        in_a_room = {label for shape in self.taken for label in self.contents.inside[shape]}
        repeats = Counter(keys[label] for label in self.main)
        likely = {label for label in (self.main & self.usual) - in_a_room if repeats[keys[label]] < 3}
        for label in sorted(self.free, key=lambda label: (label not in self.main, label)):
            if keys[label] not in seen and (label in likely or self.contents.is_listed(label)):
                seen.add(keys[label])
                yield label

    def _free_in(self, shape: int) -> list[int]:
        return [label for label in self.contents.inside[shape] if label in self.free]

    def _claim(self, shapes: Iterable[int], crowded: bool = True) -> None:
        """First the outlines with one number, of which the largest is the room and the rest its furniture."""
        by_size = sorted((s for s in shapes if s not in self.taken), key=self.contents.areas.__getitem__)
        for shape in reversed(by_size):
            inside = self._free_in(shape)
            if len({self.contents.keys[label] for label in inside}) == 1:
                self._take(shape, inside[0])
        for shape in by_size:
            inside = self._free_in(shape)
            if inside and shape not in self.taken and (crowded or len(inside) == 1):
                self._take(shape, max(inside, key=lambda label: self._strength(label, shape)))

    def _strength(self, label: int, shape: int) -> tuple[float, ...]:
        """Of one claim among several to an outline."""
        contents, area, point = self.contents, self.contents.areas[shape], self.contents.points[label]
        around = contents.shapes_that(point, "within")
        homes = (contents.areas[other] for other in around if likelihood(contents.shapes[other].layer) >= 1)
        is_listed, height = contents.rank(label)
        return (
            is_listed,
            label in self.main,
            height,
            label in self.usual,
            not any(area / 40 < home < area * 0.9 for home in homes),
            -len(contents.keys[label]),
            -point.distance(contents.polygons[shape].centroid),
        )

    def _take(self, shape: int, label: int) -> None:
        """Unless it is a wing or the whole floor, or a second outline of a room that has one."""
        contents, polygon = self.contents, self.contents.polygons[shape]
        rooms = (other for other in contents.shapes_that(polygon, "intersects") if other in self.taken)
        shared = {other: polygon.intersection(contents.polygons[other]).area for other in rooms}
        within = [area for other, area in shared.items() if area > contents.areas[other] / 2]
        holds_rooms = sum(within) > 0.6 * polygon.area or len(within) > max(3, len(self.taken) / 2)
        holds_most_numbers = len(self._free_in(shape)) > max(8, 0.6 * (len(self.free) + len(self.taken)))
        if not holds_rooms and not holds_most_numbers:
            self.taken[shape] = label
            self.free -= {
                label,
                *(i for i in contents.inside[shape] if contents.keys[i] == contents.keys[label]),
            }

    def _claim_on(self, layers: Sequence[str]) -> None:
        """Rooms may be on a layer for each department, or in a colour for each."""
        contents, areas = self.contents, self.contents.areas
        usual = median(areas[shape] for shape in self.taken)

        def could_be_room(shape: int) -> bool:
            around = contents.shapes_that(contents.polygons[shape].representative_point(), "within")
            is_within = any(room in self.taken and areas[room] > areas[shape] for room in around)
            return areas[shape] > usual / (3 if is_within else 20)

        for crowded in (False, True):
            for shapes in map(contents.on_layer.__getitem__, layers):
                if not crowded or sum(shape in self.taken for shape in shapes) > 1:
                    self._claim([s for s in shapes if self._free_in(s) and could_be_room(s)], crowded)

    def _claim_nearby(self) -> None:
        """The label of a small room may stand beside it."""
        contents = self.contents
        used = Counter(contents.shapes[shape].layer for shape in self.taken)
        layers = (layer for layer, count in used.items() if count > len(contents.on_layer[layer]) / 3)
        bare = {shape for layer in layers for shape in contents.on_layer[layer]} - self.taken.keys()
        pairs = []
        if bare:
            for label in self.free & self.main:
                point, reach = (
                    contents.points[label],
                    contents.labels[label].height * len(contents.keys[label]),
                )
                near = bare.intersection(contents.shapes_that(point, "dwithin", reach))
                pairs += [(point.distance(contents.polygons[shape]), label, shape) for shape in near]
        for _, label, shape in sorted(pairs):
            if label in self.free and shape not in self.taken:
                self._take(shape, label)

    def _release_desks(self) -> None:
        """An outline within a room is no room if its number is in smaller type, or is like 101-2 in 101."""
        contents = self.contents
        for room, own in list(self.taken.items()):
            for shape in contents.shapes_that(contents.polygons[room], "contains"):
                label = self.taken.get(shape, own)
                if label != own and not contents.is_listed(label):
                    is_smaller = contents.labels[label].height < 0.8 * contents.labels[own].height
                    rest = contents.tags[label].number.partition(contents.tags[own].number)[2]
                    if is_smaller or re.match(r"[-./]\w", rest):
                        del self.taken[shape]
