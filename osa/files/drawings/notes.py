"""What the planner is told about their drawings."""

from collections.abc import Iterator, Sequence
from statistics import median

from osa.files.drawings.drawing import Drawing
from osa.files.drawings.fitted import Basis, FittedView, Scale
from osa.files.drawings.scales import likelier_unit, unit_name
from osa.files.drawings.sheet import Origin, Sheet
from osa.model import Room
from osa.model.order import natural
from osa.wording.words import counted, listing

_DIFFERENT = 1.25


def notes(
    drawings: Sequence[Drawing], views: Sequence[FittedView], rooms: Sequence[Room], undrawn: Sequence[str]
) -> Iterator[str]:
    areas = {room.id: room.area for room in rooms}
    used = {space.number for view in views for space in view.matched.values()}
    for drawing in drawings:
        own = [view for view in views if view.file == drawing.file]
        said = [note for sheet in drawing.sheets for note in sheet.notes] + list(_findings(own, areas, used))
        said += (scale_note(v.scale, drawing.sheets[v.view.sheet]) for v in own if v.matched)
        said += (_doubt_of_unit(view, drawing.sheets[view.view.sheet]) for view in own if view.matched)
        yield from (f"{drawing.file}: {note}" for note in dict.fromkeys(said) if note)
    if undrawn and any(view.matched for view in views):
        yield f"Listed, but not found in the drawing of their floor: {_rooms(undrawn)}."


def scale_note(scale: Scale, sheet: Sheet) -> str:
    """Nothing where the scale is the file's own or the planner's."""
    unit, stated = unit_name(scale.metres), unit_name(sheet.metres) if sheet.origin is Origin.CAD else ""
    if scale.basis is Basis.GUESS:
        return "It has no scale, so distances are rough. Give it one on the Drawings tab."
    reason = {
        Basis.LIST: "the areas in the room list",
        Basis.LABELS: "the areas in its labels",
        Basis.USUAL_UNIT: "the usual size of rooms",
    }.get(scale.basis)
    ratio = scale.metres / sheet.metres if sheet.metres and scale.basis is Basis.LIST and not unit else 1
    if 0.9 < max(ratio, 1 / ratio) * 0.3048 < 1.1:
        likelier = "sq ft" if ratio > 1 else "m²"
        return f"By its own scale, the room list's areas are in {likelier}. Check their unit."
    if reason is None or (stated and unit == stated):
        return ""
    if not unit:
        return f"Its scale is taken from {reason}."
    return f"{f'It says {stated}, but' if stated else 'It'} is read in {unit}, going by {reason}."


def _doubt_of_unit(view: FittedView, sheet: Sheet) -> str:
    sizes = [space.size for space in view.view.spaces if space.size and not space.stated_area]
    if sheet.origin is not Origin.CAD or view.scale.basis is not Basis.FILE or not sizes:
        return ""
    stated, other = view.scale.metres, likelier_unit(sizes, view.scale.metres)
    if not other or not unit_name(stated):
        return ""
    usual = median(sizes)
    return (
        f"It is read in {unit_name(stated)}, as it says, so its usual room has {usual * stated**2:,.0f} m². "
        f"In {unit_name(other)} that would be {usual * other**2:,.0f} m². Check its unit on the Drawings tab."
    )


def _findings(views: Sequence[FittedView], areas: dict[str, float], used: set[str]) -> Iterator[str]:
    """`used`: the numbers that are matched in any drawing."""
    matched = [(id, space, view.scale) for view in views for id, space in view.matched.items()]
    unlisted = [space.number for view in views for space in view.unlisted]
    bare = [space for view in views for space in view.unlisted if not space.outline]
    if not any(view.view.spaces for view in views):
        if not matched:
            yield "No room numbers are found, so it is a background. Place rooms on it on the Drawings tab."
    elif not areas and 2 * len(bare) > len(unlisted):
        yield (
            f"Of its {counted(len(unlisted), 'room')}, {len(bare):,} have no outline, so it is a background. "
            "Add a room list."
        )
    elif not areas:
        yield (
            f"It shows {counted(len(unlisted), 'room')}, but not their areas. Add a room list"
            + (", or give it a scale on the Drawings tab." if any(s.size for s in views[0].unlisted) else ".")
        )
    elif not matched and used.intersection(unlisted):
        yield "Not used: another drawing shows its rooms. Remove one, or choose its floor."
    elif not matched:
        yield f"None of its numbers is in the room list. It has {_rooms(unlisted)}."
    else:
        marks = sum(not space.outline for _, space, _ in matched)
        floors = {view.floor.label for view in views if view.matched} - {""}
        where = f" on {counted(len(floors), 'floor') if len(floors) > 1 else min(floors)}" if floors else ""
        yield f"{counted(len(matched), 'room')} found{where}" + (
            f", {marks:,} with no outline." if marks else "."
        )
        if unlisted:
            yield f"Drawn, but not in the room list, and so not planned with: {_rooms(unlisted)}."
    different = [
        id
        for id, space, scale in matched
        if space.size and areas[id] and scale.basis is not Basis.GUESS
        if not areas[id] / _DIFFERENT <= space.area(scale) <= areas[id] * _DIFFERENT + 0.01
    ]
    if different:
        yield f"Drawn much larger or smaller than listed, and the list's area is used: {_rooms(different)}."


def _rooms(numbers: Sequence[str]) -> str:
    return listing(sorted(numbers, key=natural), most=8)
