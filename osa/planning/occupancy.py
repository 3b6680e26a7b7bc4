"""Who is where under a plan. What it counts for a set, it counts once however many constraints ask."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterable, Mapping

from osa.model import Floor, Plan
from osa.planning.problem import Problem
from osa.rules.shapes import Measure, Relation, Together


class Occupancy:
    def __init__(
        self, problem: Problem, plan: Plan, occupants: Mapping[str, list[str]] | None = None
    ) -> None:
        """Pass a score's `occupants` to save working them out again."""
        if occupants is None:
            plan = {e.id: plan[e.id] for e in problem.entities if plan.get(e.id) in problem.room}
            occupants = {room.id: [] for room in problem.rooms}
            for entity, room in plan.items():
                occupants[room].append(entity)
        self.problem, self.room_of, self.occupants = problem, plan, occupants
        self._by_room: dict[frozenset[str], Counter[str]] = {}
        self._by_floor: dict[frozenset[str], Counter[Floor]] = {}
        self._count: dict[frozenset[str], int] = {}

    def with_newcomer(self, entity: str, room: str) -> "Occupancy":
        """The same, with one more entity placed. It copies nothing."""
        plan = ChainMap({entity: room}, self.room_of)  # type: ignore[arg-type]
        occupants = ChainMap({room: [*self.occupants[room], entity]}, self.occupants)  # type: ignore[arg-type]
        return Occupancy(self.problem, plan, occupants)

    def by_room(self, members: frozenset[str]) -> Counter[str]:
        if members not in self._by_room:
            self._by_room[members] = Counter(self.room_of[e] for e in members if e in self.room_of)
        return self._by_room[members]

    def count(self, members: frozenset[str]) -> int:
        """How many of them have a room."""
        if members not in self._count:
            self._count[members] = self.by_room(members).total()
        return self._count[members]

    def count_related(self, members: frozenset[str], relation: Relation, room: str) -> int:
        """How many of them are in rooms that are so related to this one."""
        problem, by_room = self.problem, self.by_room(members)
        if relation is not Relation.NEAR or problem.nearby_pairs:
            return sum(by_room[other] for other in problem.rooms_related(relation, room))
        if members not in self._by_floor:
            self._by_floor[members] = Counter(problem.room[other].storey for other in by_room.elements())
        return self._by_floor[members][problem.room[room].storey]

    def heads_by_floor(self, members: frozenset[str]) -> Mapping[Floor, float]:
        """As `keep_together` counts them."""
        heads: defaultdict[Floor, float] = defaultdict(float)
        for entity in sorted(e for e in members if e in self.room_of):
            floor = self.problem.room[self.room_of[entity]].storey
            heads[floor] += Together.heads(self.problem.entity[entity])
        return heads

    def shared_rooms(self, members: frozenset[str]) -> list[str]:
        """The rooms that hold some of them and someone else."""
        return [room for room, count in self.by_room(members).items() if count < len(self.occupants[room])]

    def mean_distance(self, members: frozenset[str], others: frozenset[str]) -> float:
        """Over the pairs of two different entities, one from each set. 0 where there is no such pair."""
        pairs = self.count(members) * self.count(others) - sum(e in self.room_of for e in members & others)
        return (
            self.problem.metres.total(self.by_room(members), self.by_room(others)) / pairs if pairs else 0.0
        )


def daily(problem: Problem, measure: Measure, entities: Iterable[str]) -> tuple[float, ...]:
    """What the entities add up to on each of the problem's days."""
    found = [problem.entity[id] for id in entities]
    return tuple(sum((measure.of(e) for e in found if e.is_in(day)), 0.0) for day in problem.days)


def peak(problem: Problem, measure: Measure, entities: Iterable[str]) -> float:
    return max(daily(problem, measure, entities))
