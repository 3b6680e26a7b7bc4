"""Notes on what was read: nothing is wrong, but the planner should know."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from osa.files.building.decisions import Judge, Use
from osa.files.building.directory import Directory
from osa.files.questions import NOUNS, why_unused
from osa.files.table import Role, Table
from osa.model import Entity, Room, Unit
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint
from osa.rules.shapes import Relation
from osa.wording.words import counted, listing


def on_problem(
    rooms: Sequence[Room], entities: Sequence[Entity], constraints: Sequence[Constraint], unit: Unit
) -> Iterator[str]:
    yield from _all_near(rooms, constraints)
    yield from _unmet_needs(rooms, entities)
    yield from _imbalance(rooms, entities, unit)


def on_table(table: Table) -> Iterator[str]:
    layout = table.layout
    if layout.role is None:
        yield f"Not used. {why_unused(table)}"
        return
    yield from layout.notes
    if nobody := [f"'{said}'" for said in layout.sifting.grain.nobody]:
        yield f"An occupant written {listing(nobody, 'or')} is read as nobody, since names do not repeat so."
    if layout.role is Role.CLOSENESS:
        return
    used = {*layout.columns.values(), *layout.levels[: len(table.levels)], *table.sieves}
    extra = [
        f"'{header}'"
        for index, header in enumerate(table.headers)
        if index not in used and not header.startswith("Column (")
    ]
    if extra and layout.role is Role.CONSTRAINTS and "mode" not in layout.columns:
        yield "No column says hard or soft, so these constraints are soft."
    if extra:
        use = (
            " unless a rule names them" if layout.role is Role.ROOMS or Role.ENTITIES in layout.gives else ""
        )
        yield f"Kept for the export, but not used in planning{use}: {listing(extra, most=8)}."


def on_closed_rooms(rooms: Sequence[Room], closed: Mapping[str, str], judge: Judge) -> Iterator[str]:
    if closed:
        yield (
            f"Read as no workplace, and so not available: {counted(len(closed), 'room')} of type "
            f"{listing(list(dict.fromkeys(closed.values())), 'or')} ({listing(list(closed), most=8)}). "
            "To use them, tick their type on the Data page, or write yes in an 'available' column."
        )
    types = (room.type for room in rooms if room.available)
    if unfit := Counter(type for type in types if judge.use(type) in (Use.NO_WORKPLACE, Use.ALLOWED)):
        yield (
            f"People may be placed in {counted(unfit.total(), 'room')} of type "
            f"{listing(list(unfit), 'or')}. Choose the room types to plan with if they should not be."
        )


def on_joins(tables: Sequence[Table]) -> Iterator[str]:
    for role in Role:
        sources = [table.source for table in tables if table.layout.role is role]
        if len(sources) > 1 and role is not Role.TEAMS:
            yield f"The {NOUNS[role]} of {len(sources)} tables are read as one list: {'; '.join(sources)}."


def _all_near(rooms: Sequence[Room], constraints: Sequence[Constraint]) -> Iterator[str]:
    asked = any(kind_of(constraint.kind).shaping.relation is Relation.NEAR for constraint in constraints)
    if asked and rooms and not any(room.floor or room.building or room.nearby for room in rooms):
        yield "No room names a floor or nearby rooms, so every room counts as near every other."


def _unmet_needs(rooms: Sequence[Room], entities: Sequence[Entity]) -> Iterator[str]:
    if not rooms:
        return
    offers = {offer.casefold(): offer for room in rooms for offer in (room.type, *room.features)}
    directory = Directory("feature", offers.values())
    for need in dict.fromkeys(need for entity in entities for need in entity.needs):
        if need.casefold() not in offers:
            yield f"No room has the type or feature '{need}', which is needed.{directory.suggestion(need)}"


def _imbalance(rooms: Sequence[Room], entities: Sequence[Entity], unit: Unit) -> Iterator[str]:
    supply, demand = sum(r.area for r in rooms if r.available), sum(e.size for e in entities)
    if unit is not Unit.DESKS and supply and demand and not 1 / 5 < demand / supply < 3:
        yield (
            f"The people need {unit.show(demand)} and the rooms offer {unit.show(supply)}. "
            "Check the units, and which rooms you plan with."
        )
