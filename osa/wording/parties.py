"""Entities as a planner counts them: the members of a split row are "52 of Engineering", never `Sales#17`."""

from collections.abc import Iterable
from dataclasses import dataclass

from osa.model import Entity, Plan
from osa.model.order import natural
from osa.planning.problem import Problem


@dataclass(frozen=True)
class Party:
    """One entity, or some members of one split row."""

    members: tuple[Entity, ...]

    @property
    def first(self) -> Entity:
        """The members are alike, so this one has the group, role, days and choices of all."""
        return self.members[0]

    @property
    def ids(self) -> list[str]:
        return [member.id for member in self.members]

    @property
    def is_split(self) -> bool:
        return bool(self.first.part_of)

    @property
    def row(self) -> str:
        return row_id(self.first)

    @property
    def name(self) -> str:
        """'Engineering'."""
        return row_name(self.first)

    @property
    def label(self) -> str:
        """'52 of Engineering', or just the name where the row is not split."""
        return f"{len(self.members):,} of {self.name}" if self.is_split else self.name

    @property
    def people(self) -> float:
        return round(sum(member.people for member in self.members), 6)

    @property
    def size(self) -> float:
        return round(sum(member.size for member in self.members), 6)


def row_id(entity: Entity) -> str:
    return entity.part_of or entity.id


def row_name(entity: Entity) -> str:
    return entity.name.rpartition("#")[0] or entity.part_of if entity.part_of else entity.label


def parties(problem: Problem, entities: Iterable[str]) -> list[Party]:
    """These entities, with the members of each split row as one."""
    rows: dict[str, list[Entity]] = {}
    for entity in map(problem.entity.__getitem__, entities):
        rows.setdefault(row_id(entity), []).append(entity)
    return [Party(tuple(members)) for members in rows.values()]


def by_room(party: Party, plan: Plan) -> dict[str | None, Party]:
    """A party's parts, the largest first. Those without a room are under None."""
    rooms: dict[str | None, list[Entity]] = {}
    for member in party.members:
        rooms.setdefault(plan.get(member.id), []).append(member)
    ordered = sorted(rooms, key=lambda room: (-len(rooms[room]), natural(room or "")))
    return {room: Party(tuple(rooms[room])) for room in ordered}


def placed(problem: Problem, plan: Plan) -> list[tuple[Party, str | None]]:
    """Who is where: a line for each entity, and for each room of a split row."""
    whole = parties(problem, problem.entity)
    return [(part, room) for party in whole for room, part in by_room(party, plan).items()]


def spread(party: Party, plan: Plan) -> str:
    """'Engineering: 52 in 2 North, 33 in 2 South'."""
    parts = []
    for room, part in by_room(party, plan).items():
        count = len(part.members) if part.is_split else part.people
        parts.append(f"{count:,g} without a room" if room is None else f"{count:,g} in {room}")
    return f"{party.name}: {', '.join(parts)}"
