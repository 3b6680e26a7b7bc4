"""Which of the old drawings the new ones replace, and which of their corrections still fit."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from osa.files.dataset import Dataset
from osa.files.drawings import Drawing
from osa.files.drawings.fitted import FittedView, View
from osa.files.drawings.room_lists import SHEET as DRAWN_ROOMS
from osa.files.newer.succession import Doubt
from osa.model import Room
from osa.wording.words import counted, listing

_MOST_SHIFT = 0.05
"""Of a floor's extent. Beyond it, a point of the old drawing means nothing in the new."""


@dataclass
class Revision:
    drawings: list[Drawing]
    said: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


def revision(old: Dataset, drawings: Sequence[Drawing], replaces: bool | None) -> Revision:
    """`drawings`: those of `old` and the new, where a file has already replaced the drawing of its name."""
    found, before = Revision(list(drawings)), {drawing.file: drawing for drawing in old.drawings}
    renewed = [d.file for d in drawings if d.file in before and d.content != before[d.file].content]
    found.said += (f"Replaced the drawing {file}." for file in renewed)
    rivals = [d for d in drawings if d.file in before and d.file not in renewed]
    if not rivals:
        return found
    is_listed = not any(table.sheet == DRAWN_ROOMS for table in old.tables)
    rooms = old.reading.rooms if is_listed else ()
    for new in (drawing for drawing in drawings if drawing.file not in before):
        views = _views(new, rooms)
        for rival in list(rivals):
            own = (
                [v for v in old.reading.fitted.views if v.file == rival.file] if rooms else _views(rival, ())
            )
            was, now = _numbers(own), _numbers(views)
            floors, new_floors = ({v.floor for v in side if v.floor.name} for side in (own, views))
            is_same_floor, shared = bool(floors & new_floors), len(was & now)
            if not is_same_floor and (not shared or (floors and new_floors)):
                continue
            is_plain = 2 * shared > len(was) and (is_same_floor or bool(rooms))
            if not is_plain:
                why = "It may show the same floor"
                why += (
                    f", and has {shared or 'none'} of the {counted(len(was), 'room')} of the old drawing."
                    if was
                    else "."
                )
                found.doubts.append(Doubt(new.file, rival.file, why))
            if is_plain or replaces:
                corrected = _with_corrections(new, views, rival, own)
                found.drawings = [corrected if d is new else d for d in found.drawings if d is not rival]
                found.said.append(
                    f"Replaced the drawing {rival.file} with {new.file}.{_kept(rival, corrected)}"
                )
                rivals.remove(rival)
                new = corrected
    return found


def _views(drawing: Drawing, rooms: Sequence[Room]) -> Sequence[FittedView]:
    from osa.files.drawings.finding.fits import fitted_views  # Slow to import.

    return fitted_views([drawing], rooms)


def _numbers(views: Sequence[FittedView]) -> set[str]:
    return {space.number.casefold() for fitted in views for space in fitted.view.spaces}


def _with_corrections(
    new: Drawing, views: Sequence[FittedView], old: Drawing, old_views: Sequence[FittedView]
) -> Drawing:
    before = {fitted.view.key: fitted.view for fitted in old_views}
    keys = {f.view.key for f in views} if len(views) == len(old_views) else set()
    unmoved = {f.view.key for f in views if f.view.key in before and _is_unmoved(before[f.view.key], f.view)}
    return replace(
        new,
        layer=old.layer if any(old.layer in fitted.view.layers for fitted in views) else new.layer,
        metres=old.metres if unmoved else new.metres,
        floors={**new.floors, **{key: floor for key, floor in old.floors.items() if key in keys}},
        placed={**new.placed, **{id: place for id, place in old.placed.items() if place.view in unmoved}},
    )


def _is_unmoved(old: View, new: View) -> bool:
    left, bottom, right, top = old.bounds
    most = _MOST_SHIFT * max(right - left, top - bottom)
    return all(abs(was - now) <= most for was, now in zip(old.bounds, new.bounds, strict=True))


def _kept(old: Drawing, new: Drawing) -> str:
    corrections = {
        "layer": (old.layer, new.layer),
        "scale": (old.metres, new.metres),
        "floors": (old.floors, new.floors),
        "placed rooms": (old.placed, new.placed),
    }
    kept = [name for name, (was, now) in corrections.items() if was and was == now]
    lost = [name for name, (was, now) in corrections.items() if was and was != now]
    outcomes = (("Kept as you set", kept), ("To be set again, since the drawing differs", lost))
    return "".join(f" {what}: the {listing(names)}." for what, names in outcomes if names)
