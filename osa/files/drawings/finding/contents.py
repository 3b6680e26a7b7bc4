"""A sheet made ready to search. Shapes and labels are known by their indexes in it."""

from collections import defaultdict
from collections.abc import Collection, Iterable

import shapely
from shapely import STRtree

from osa.files.drawings.finding.labels import Tag, read_label
from osa.files.drawings.geometry import region_of
from osa.files.drawings.sameness import key
from osa.files.drawings.sheet import Sheet


class Contents:
    def __init__(self, sheet: Sheet, listed: Collection[str]) -> None:
        """`listed`: the keys of the numbers in the room list."""
        self.shapes, self.labels, self.listed = sheet.shapes, sheet.labels, listed
        self.polygons = [region_of(shape.rings) for shape in sheet.shapes]
        self.areas: list[float] = [polygon.area for polygon in self.polygons]
        self.tags = self._tags()
        self.keys = [key(tag.number) for tag in self.tags]
        self.points = [shapely.Point(label.at) for label in self.labels]
        self._tree = STRtree(self.polygons)
        self.inside: dict[int, list[int]] = defaultdict(list)
        """Each shape's labels."""
        if self.points and self.polygons:
            for shape, label in STRtree(self.points).query(self.polygons, "contains").T.tolist():
                self.inside[shape].append(label)
        self.on_layer: dict[str, list[int]] = defaultdict(list)
        for index, each in enumerate(self.shapes):
            if self.areas[index]:
                self.on_layer[each.layer].append(index)

    def shapes_that(
        self, geometry: shapely.Geometry, predicate: str, distance: float | None = None
    ) -> list[int]:
        """Those that the geometry 'contains', is 'within', and so on."""
        return sorted(self._tree.query(geometry, predicate, distance).tolist())

    def is_listed(self, label: int) -> bool:
        return self.keys[label] in self.listed

    def rank(self, label: int) -> tuple[bool, float]:
        """Of several numbers in an outline, the room's is in the list, or else in the largest type."""
        return self.is_listed(label), float(f"{self.labels[label].height:.2g}")

    def worth(self, keys: Iterable[str]) -> float:
        """Of finding these numbers. Those in the list count for much more."""
        return sum(1 if each in self.listed else 0.1 for each in set(keys))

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
