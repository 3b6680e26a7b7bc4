"""What is kept of a drawing's furniture. Which of it is desks is decided later, once the scale is known."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from osa.files.drawings.finding.layers import says_desk, says_furniture
from osa.files.drawings.formats.windows import is_sound
from osa.files.drawings.geometry import line_of, polygons_in, sides_of
from osa.files.drawings.sheet import Shape

_MOST = 20_000
_FEWEST_ALIKE = 3


def enclosed_by(lines: Sequence[tuple[Any, str]], digits: int) -> Iterator[tuple[Any, str]]:
    """The rings that loose lines make where they meet end to end, on the layers for furniture."""
    on_layer: dict[str, list[Any]] = defaultdict(list)
    for line, layer in lines:
        on_layer[layer].append(line)
    for layer, own in on_layer.items():
        if says_furniture(layer) or says_desk(layer):
            sound = filter(is_sound, map(np.asarray, own))
            faces = polygons_in(
                shapely.polygonize([shapely.LineString(line.round(digits)) for line in sound])
            )
            yield from ((shapely.get_coordinates(face.exterior), layer) for face in faces)


def furniture(things: Sequence[tuple[Any, Shape]], size: float, digits: int) -> tuple[Shape, ...]:
    """Of these rings, those that repeat or are called desks, roughly. `size`: across the drawing."""
    things = [(ring, details) for ring, details in things if len(ring) > 3]
    if not things:
        return ()
    owners = np.repeat(np.arange(len(things)), [len(ring) for ring, _ in things])
    outlines = shapely.polygons(shapely.linearrings(np.concatenate([r for r, _ in things]), indices=owners))
    sides = sides_of(outlines)
    kinds = [(f"{length:.2g}", f"{width:.2g}") for length, width in sides.tolist()]
    alike = Counter(kinds)
    kept = [
        index
        for index in np.flatnonzero(sides[:, 1] > np.maximum(size / 2000, sides[:, 0] / 4)).tolist()
        if alike[kinds[index]] >= _FEWEST_ALIKE or says_desk(things[index][1].words)
    ]
    kept = sorted(kept, key=lambda index: -sides[index, 1])[:_MOST]
    rough = shapely.simplify(outlines[kept], sides[kept, 1] / 20)
    return tuple(
        things[index][1]._replace(rings=(line_of(shapely.get_coordinates(outline)[:-1].round(digits)),))
        for index, outline in zip(kept, rough, strict=True)
    )
