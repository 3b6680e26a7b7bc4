"""Which floors and buildings can be given up, and what that saves and costs. All its text is plain."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple

from osa.analysis.assessment import Assessment, assess
from osa.analysis.supply import Supply
from osa.model import Floor, Plan, Room, Unit
from osa.model.order import in_order
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import Score, score
from osa.planning.settings import Settings
from osa.rules.kinds import UNDERUSE, kind_of
from osa.rules.rule import Constraint, Mode, Origin
from osa.rules.shapes import FIT_TOLERANCE, Measure, Vacant
from osa.wording.naming import floor_called
from osa.wording.naming import names as called
from osa.wording.words import counted, listing

DESK_AREA = 10.0
"""The m² that a desk stands for when a saving is weighed against moves, in a plan by desks."""
_NAMED = 2
"""How many broken rules a table's cell names."""


class Scope(StrEnum):
    NOTHING = "nothing"
    """Every floor is kept: what the other lines are compared with."""
    FLOOR = "floor"
    BUILDING = "building"
    CHOICE = "choice"
    """The best found of a number of floors."""


class Verdict(StrEnum):
    WAITING = "waiting"
    YES = "yes"
    CROWDED = "crowded"
    """A plan was found, but it makes some room over-full, or more so than it is today."""
    NO = "no"
    """Proven."""
    UNKNOWN = "unknown"


class Broken(NamedTuple):
    kind: str
    rule: str
    """As a sentence."""
    times: int


@dataclass(frozen=True)
class Closure:
    """One way to give up space. Its figures are over the rooms that are available until then."""

    scope: Scope
    title: str
    floors: tuple[Floor, ...] = ()
    area: float = 0
    """In m². 0 in a plan by desks whose rooms have no areas."""
    desks: float = 0
    cost: float = 0
    people: float = 0
    """Those who sit there today."""
    verdict: Verdict = Verdict.WAITING
    reason: str = ""
    """Why not, as a sentence."""
    changes: Plan | None = None
    """The plan, as the rooms that are not today's. A campus has many lines, and each moves few."""
    bound: float | None = None
    moving: float | None = None
    """People who leave today's room. None without a plan, or where nobody has a room today."""
    overfull: int = 0
    broken: tuple[Broken, ...] = ()
    """The costliest first. Moves and choices are not among them."""
    merit: float = 0
    """The saving less the price of moves and broken rules, in points. It ranks the lines."""
    pinned: tuple[str, ...] = ()
    """The names of those who are pinned there. The line is worked out with their pins lifted."""

    @property
    def pins_lifted(self) -> str:
        return f"the {'pins' if self.pinned[1:] else 'pin'} of {listing(self.pinned, most=3)}"

    @property
    def proviso(self) -> str:
        """' if the pin of Ann is lifted', or nothing."""
        return f" if {self.pins_lifted} {'are' if self.pinned[1:] else 'is'} lifted" if self.pinned else ""

    @property
    def answer(self) -> str:
        """To 'Can it go?'."""
        rooms = counted(self.overfull, "room")
        return {
            Verdict.WAITING: "Not tried yet",
            Verdict.YES: f"Yes{self.proviso}" + (f"; {rooms} still over-full" if self.overfull else ""),
            Verdict.CROWDED: f"With {rooms} over-full{self.proviso}",
            Verdict.NO: "No",
            Verdict.UNKNOWN: "Not known",
        }[self.verdict]

    @property
    def rules(self) -> str:
        if self.changes is None:
            return ""
        named = [rule + (f" (×{times:,})" if times > 1 else "") for _, rule, times in self.broken[:_NAMED]]
        more = [f"{len(self.broken) - _NAMED:,} more"] if len(self.broken) > _NAMED else []
        return "; ".join(named + more) or "None"

    def result(self, problem: Problem) -> Result:
        """Its plan, scored under the problem that `giving_up` poses."""
        assessed = assess(problem, {**problem.today, **(self.changes or {})})
        if not assessed.score.valid:
            return Result(Status.UNKNOWN)
        proven = self.bound is not None and self.bound >= assessed.score.penalty - 1e-9
        claim = Result(Status.OPTIMAL if proven else Status.FEASIBLE, assessed.plan, bound=self.bound)
        return Assessment(problem, claim).result


@dataclass(frozen=True)
class Savings:
    lines: tuple[Closure, ...]
    area_unit: Unit = Unit.SQUARE_METRES
    has_today: bool = True
    share_done: float = 0.0
    """An estimate until it is 1, since nobody knows beforehand how many floors can go together."""
    changed_since: str = ""
    """What the planner has changed since it was worked out, such as 'the pins'. It is not stored."""

    @property
    def places(self) -> tuple[Closure, ...]:
        """The line that keeps everything, and then each floor and building."""
        return tuple(line for line in self.lines if line.scope is not Scope.CHOICE)

    @property
    def choices(self) -> tuple[Closure, ...]:
        """The best found of one, two, three… floors, and then why there are no more."""
        return tuple(line for line in self.lines if line.scope is Scope.CHOICE)

    @property
    def possible(self) -> tuple[Closure, ...]:
        return tuple(line for line in self.lines if line.floors and line.verdict is Verdict.YES)

    @property
    def best(self) -> Closure | None:
        """The best single floor, and if it can be, one that needs no pin lifted."""
        floors = (line for line in self.possible if line.scope is Scope.FLOOR)
        return max(floors, key=lambda line: (not line.pinned, line.merit), default=None)

    @property
    def summary(self) -> str:
        floors = [line for line in self.lines if line.scope is Scope.FLOOR]
        if best := self.best:
            # Floors that need a pin lifted are counted only where all do.
            count = sum(line.verdict is Verdict.YES for line in floors if best.pinned or not line.pinned)
            moves = "" if best.moving is None else f", and {_people(best.moving)}"
            most = max(self.possible, key=lambda line: len(line.floors))
            more = f" Together, {len(most.floors)} floors can go{most.proviso}, saving {self.saving(most)}."
            which = f"{best.title} can go"
            if count > 1:
                which = f"Any one of {count} floors can go. The best found is {best.title}"
            saves = f"{which}{best.proviso}: it saves {self.saving(best)}{moves}."
            return saves + more if len(most.floors) > 1 else saves
        if not floors:
            return "No room is available, so there is nothing to give up."
        if all(line.verdict is Verdict.NO for line in floors):
            least = min(floors, key=lambda line: (line.desks, line.area))
            without = f"Without {least.title}, the smallest: " if len(floors) > 1 else ""
            return f"No floor can go on its own. {without}{least.reason}"
        if any(line.verdict is Verdict.WAITING for line in floors):
            return "No floor has been found yet that can go."
        return "No plan was found that gives up a floor and makes no room over-full."

    @property
    def notes(self) -> list[str]:
        """What the figures are measured from."""
        moves = (
            "People who move are counted from today's rooms, and include those moved to keep other rules: "
            "compare with the line that gives up nothing."
        )
        return [
            "Savings are those of the rooms that are available now; costs are for a year.",
            moves if self.has_today else "Nobody has a room today, so no moves are counted.",
            "“No” is proven. Each plan is the best found in a short search, and Solve may improve it.",
            "“Best” is the best found, weighing the saving against moves and broken rules by your weights.",
        ]

    def saving(self, line: Closure) -> str:
        """'412 m², 46 desks and 123,600 a year'."""
        parts = (self._area(line), _desks(line), line.cost and f"{line.cost:,.0f} a year")
        return listing([part for part in parts if part]) or "nothing"

    def table(self, lines: Sequence[Closure]) -> list[dict[str, str]]:
        """The cells of each line by their titles. Columns with nothing in them are left out."""
        rows = [
            {
                "Give up": line.title,
                "Can it go?": "" if line.scope is Scope.NOTHING and not line.reason else line.answer,
                "Area": self._area(line),
                "Desks": f"{line.desks:,.0f}" if line.desks else "",
                "Cost a year": f"{line.cost:,.0f}" if line.cost else "",
                "There today": f"{line.people:,.0f}" if self.has_today and line.floors else "",
                "People who move": "" if line.moving is None else f"{line.moving:,.0f}",
                "Rules that break": line.rules,
                "Why not": line.reason,
            }
            for line in lines
        ]
        return [{title: row[title] for title in row if any(other[title] for other in rows)} for row in rows]

    def _area(self, line: Closure) -> str:
        return f"{self.area_unit.of(line.area):,.0f} {self.area_unit}" if line.area else ""


def giving_up(problem: Problem, floors: Collection[Floor], settings: Settings | None = None) -> Settings:
    """Close the floors, and lift the pins there.

    Soft `vacate` rules go off, or the solver would empty other floors as well.
    """
    settings = settings or Settings()
    closed = {room.id: False for room in _rooms(problem, floors)}
    wishes = [c for c in problem.constraints if kind_of(c.kind).has_form(Vacant) and c.mode == Mode.SOFT]
    eased = settings.with_mode([*wishes, *pins_on(problem, floors)], Mode.OFF)
    return replace(eased, available={**settings.available, **closed})


def pins_on(problem: Problem, floors: Collection[Floor]) -> list[Constraint]:
    rooms = {room.id for room in _rooms(problem, floors)}
    return [
        c
        for c in problem.constraints
        if c.origin is Origin.PIN and rooms & problem.catalogue.rooms_named(*c.targets)
    ]


def places(problem: Problem) -> list[Closure]:
    """A line to fill in for each floor and building that is in use, and for giving up nothing."""
    floors = in_order({room.storey for room in problem.open_rooms}, problem.rooms)
    buildings = list(dict.fromkeys(floor.building for floor in floors))
    lines = [Closure(Scope.NOTHING, "Nothing")]
    for building in buildings:
        own = [floor for floor in floors if floor.building == building]
        lines += [line_for(problem, Scope.FLOOR, [floor]) for floor in own]
        if len(buildings) > 1 and len(own) > 1:
            whole = line_for(problem, Scope.BUILDING, own)
            lines.append(replace(whole, title=f"All of {building}" if building else "All outside a building"))
    return lines


def line_for(problem: Problem, scope: Scope, floors: Collection[Floor]) -> Closure:
    rooms, floors = _rooms(problem, floors), in_order(floors, problem.rooms)
    ids = {room.id for room in rooms}
    names = listing(
        [floor_called(floor).removeprefix("the ") or "rooms with no floor" for floor in floors], most=8
    )
    return Closure(
        scope,
        names[:1].upper() + names[1:],
        tuple(floors),
        area=sum(room.floor_area if problem.unit is Unit.DESKS else room.area for room in rooms),
        desks=sum(map(Supply(problem).desks_in, rooms)),
        cost=sum(room.cost for room in rooms),
        people=sum(problem.entity[e].people for e, room in problem.today.items() if room in ids),
        pinned=tuple(called(problem, [pin.subject for pin in pins_on(problem, floors)])),
    )


def with_plan(line: Closure, whole: Problem, without: Problem, plan: Plan, bound: float | None) -> Closure:
    """Fill in a line from a valid plan for `without`, which is `whole` with the line's floors given up."""
    assessed = assess(without, plan)
    scored, seen = assessed.score, assessed.figures
    today = score(whole, whole.today) if seen.overfull_rooms else scored
    crowded = any(_is_fuller(without, room, scored, today) for room in seen.overfull_rooms)
    broken = (outcome for outcome in assessed.broken if outcome.counts_as_broken)
    # The scorer does not charge those who lose their room, but their move is as real as any.
    price = scored.penalty - scored.parts[UNDERUSE] - scored.parts.get("stay", 0)
    price += whole.weight("stay") * (seen.people_moving or 0)
    worth = whole.catalogue.worth(room.id for room in _rooms(whole, line.floors))
    worth *= DESK_AREA if whole.unit is Unit.DESKS else 1
    return replace(
        line,
        verdict=Verdict.CROWDED if crowded else Verdict.YES,
        changes={entity: room for entity, room in plan.items() if whole.today.get(entity) != room},
        bound=bound,
        moving=seen.people_moving,
        overfull=len(seen.overfull_rooms),
        broken=tuple(Broken(each.rule.kind, each.sentence, len(each.violations)) for each in broken),
        merit=whole.weight("vacate") * worth - price,
    )


def _is_fuller(problem: Problem, id: str, now: Score, today: Score) -> bool:
    room = problem.room[id]
    people, before = (peak(problem, Measure.PEOPLE, side.occupants[id]) for side in (now, today))
    if room.seats and people > max(room.seats, before) + FIT_TOLERANCE:
        return True
    return now.used[id] > max(room.area, today.used[id]) + FIT_TOLERANCE


def _rooms(problem: Problem, floors: Collection[Floor]) -> list[Room]:
    return [room for floor in floors for room in problem.floors[floor] if room.available]


def _desks(line: Closure) -> str:
    return counted(round(line.desks), "desk") if line.desks else ""


def _people(count: float) -> str:
    return f"{counted(round(count), 'person moves', 'people move')}" if count else "nobody moves"
