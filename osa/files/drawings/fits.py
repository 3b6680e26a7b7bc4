"""All that was found in the drawings for one list of rooms, and its stored form."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from osa.files.drawings.fitted import Basis, FittedView, Scale, Space, View
from osa.files.packing import DAMAGE, packed, unpacked
from osa.model import Floor
from osa.model.drawing import Line


class Fit(NamedTuple):
    views: tuple[FittedView, ...]
    neighbours: Mapping[str, tuple[str, ...]]
    """For each room with an outline, those that share a wall with it or face it across a corridor."""


def pack_fit(fit: Fit) -> str:
    """The stored form. Later releases must open it, so keys may be added but never changed."""
    return packed({"views": [_plain(view) for view in fit.views], "neighbours": fit.neighbours})


@lru_cache(maxsize=16)
def unpack_fit(content: str) -> Fit:
    """Raises `ValueError` where it is damaged."""
    try:
        stored = unpacked(content)
        neighbours = {id: tuple(map(str, others)) for id, others in stored["neighbours"].items()}
        return Fit(tuple(map(_fitted_view, stored["views"])), neighbours)
    except DAMAGE as error:
        raise ValueError("What was found in the drawings is damaged.") from error


def _plain(fitted: FittedView) -> dict[str, Any]:
    """Without the picture, which its sheet has."""
    scale = fitted.scale.metres, fitted.scale.basis.name
    return vars(fitted) | {"view": vars(fitted.view) | {"picture": None}, "scale": scale}


def _fitted_view(stored: Any) -> FittedView:
    metres, basis = stored["scale"]
    return FittedView(
        str(stored["file"]),
        _view(stored["view"]),
        Floor(*map(str, stored["floor"])),
        Scale(float(metres), Basis[basis]),
        {id: _space(*space) for id, space in stored["matched"].items()},
        tuple(_space(*space) for space in stored["unlisted"]),
    )


def _view(stored: Any) -> View:
    left, bottom, right, top = map(float, stored["bounds"])
    return View(
        int(stored["sheet"]),
        int(stored["part"]),
        Floor(*map(str, stored["floor"])),
        tuple(_space(*space) for space in stored["spaces"]),
        tuple(map(_line, stored["backdrop"])),
        None,
        (left, bottom, right, top),
        str(stored["layer"]),
        {layer: int(count) for layer, count in stored["layers"].items()},
    )


def _space(number: Any, at: Any, outline: Any, size: Any, name: Any, type: Any, stated_area: Any) -> Space:
    (point,) = _line([at])
    return Space(str(number), point, _line(outline), float(size), str(name), str(type), float(stated_area))


def _line(points: Any) -> Line:
    return tuple((float(x), float(y)) for x, y in points)
