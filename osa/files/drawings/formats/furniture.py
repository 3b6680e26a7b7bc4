"""What is kept of a drawing's furniture. Which of it is desks is decided later, once the scale is known."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from osa.files.drawings.finding.layers import says_desk
from osa.files.drawings.geometry import line_of, sides_of
from osa.files.drawings.sheet import Shape

_MOST = 20_000
_FEWEST_ALIKE = 3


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
