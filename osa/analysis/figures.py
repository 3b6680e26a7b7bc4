"""A plan in the planner's own figures."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from osa.analysis.loads import load_of
from osa.analysis.moves import MoveList
from osa.analysis.outcomes import rule_of
from osa.analysis.supply import Supply
from osa.analysis.whereabouts import people_by_floor
from osa.model import DeskPlan, Plan
from osa.model.order import ORDINALS
from osa.model.organisation import DEPARTMENT, TEAM
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.kinds import OVERUSE, UNDERUSE, kind_of
from osa.rules.rule import Mode
from osa.rules.shapes import Alone, Measure
from osa.wording.words import capitalised, plural

_RANKS_SHOWN = 3


class Count(str):
    """A whole number as it is shown. A workbook takes the number itself."""

    number: int

    @classmethod
    def of(cls, number: float) -> Self:
        count = cls(f"{round(number):,}")
        count.number = round(number)
        return count


class Figure(NamedTuple):
    label: str
    value: str
    note: str = ""
    """What it is measured from."""


@dataclass(frozen=True)
class Figures:
    teams: int
    teams_on_one_floor: int
    overfull_rooms: tuple[str, ...]
    """Those with too little area or too few desks, on any day."""
    desks_free: float | None
    """That someone could be given, on the busiest day. None where no room's seats are known."""
    people_moving: float | None
    """From today's rooms, without newcomers. None where nobody has a room today."""
    rules_broken: int
    unavoidable: float
    """The part of the penalty that every plan pays: spare area, or a shortage of it."""
    avoidable: float
    """The rest of the penalty."""
    levels: tuple[str, ...] = ()
    """The planner's words for the levels of the organisation, outermost first, where there are several."""
    departments: int = 0
    """The branches of the level above the teams, whatever it is called."""
    departments_on_one_floor: int = 0

    def headline(self, *, with_departments: bool = True) -> list[Figure]:
        """Those that apply, in the order to show them."""
        figures = []
        if self.teams:
            together = f"{self.teams_on_one_floor:,} of {self.teams:,}"
            label = _on_one_floor(self.levels[TEAM] if self.levels else "Team")
            figures.append(Figure(label, together, "Groups whose members are all on one floor."))
        if self.departments and with_departments:
            together = f"{self.departments_on_one_floor:,} of {self.departments:,}"
            label = _on_one_floor(self.levels[DEPARTMENT])
            figures.append(Figure(label, together, "Those whose members are all on one floor."))
        note = "Rooms with too little area or too few desks."
        figures.append(tally("Rooms over-full", len(self.overfull_rooms), note))
        if self.desks_free is not None:
            note = "Empty desks that someone could be given, on the busiest day."
            figures.append(tally("Desks free", self.desks_free, note))
        if self.people_moving is not None:
            note = "Counted from where they are today. Newcomers are not counted."
            figures.append(tally("People who move", self.people_moving, note))
        note = "A rule about many counts once. Moves and choices are not counted."
        return [*figures, tally("Rules broken", self.rules_broken, note)]

    @property
    def departments_together(self) -> str:
        """'10 of 12 departments', to stand beneath the teams' figure where there is no room for its own."""
        if not self.departments:
            return ""
        word = plural(self.levels[DEPARTMENT].lower())
        return f"{self.departments_on_one_floor:,} of {self.departments:,} {word}"


def _on_one_floor(level: str) -> str:
    return f"{capitalised(plural(level))} on one floor"


def tally(label: str, number: float, note: str = "") -> Figure:
    return Figure(label, Count.of(number), note)


def figures(problem: Problem, plan: Plan, score: Score, desks: DeskPlan | None = None) -> Figures:
    """Given the plan's `desks`, whoever changes desk within a room moves too."""
    going = MoveList(problem, problem.today, plan, problem.desks_today, desks or {})
    organisation = problem.organisation
    teams = problem.catalogue.entities.values("group").values()
    above = organisation.branches[DEPARTMENT] if organisation.has_levels else {}

    def on_one_floor(sets: Iterable[Iterable[str]]) -> int:
        return sum(len(people_by_floor(problem, plan, members)) == 1 for members in sets)

    counted = (v for v in score.violations if v.hard or not kind_of(v.constraint.kind).has_own_figure)
    least = unavoidable(problem)
    return Figures(
        teams=len(teams),
        teams_on_one_floor=on_one_floor(teams),
        overfull_rooms=tuple(room.id for room in problem.open_rooms if is_overfull(problem, score, room.id)),
        desks_free=_desks_free(problem, score),
        people_moving=going.people if problem.today else None,
        rules_broken=len({rule_of(problem, violation.constraint).id for violation in counted}),
        unavoidable=least,
        avoidable=max(0.0, round(score.penalty - least, 6)),
        levels=organisation.words if organisation.has_levels else (),
        departments=len(above),
        departments_on_one_floor=on_one_floor(branch.members for branch in above.values()),
    )


def is_overfull(problem: Problem, score: Score, id: str) -> bool:
    return load_of(problem, problem.room[id], score.occupants[id]).is_over


def unavoidable(problem: Problem) -> float:
    area = sum(room.area for room in problem.open_rooms)
    spare = [area - needed for needed in daily(problem, Measure.SIZE, problem.entity)]
    return sum(max(problem.weight(UNDERUSE) * s, -problem.weight(OVERUSE) * s) for s in spare) / len(spare)


def week_figures(supply: Supply) -> list[Figure]:
    if not (problem := supply.problem).has_days:
        return []
    present = daily(problem, Measure.PEOPLE, problem.entity)
    everyone = sum(entity.people for entity in problem.entities)
    each_day = ", ".join(f"{day} {people:,.0f}" for day, people in zip(problem.days, present, strict=True))
    busiest = f"{problem.days[present.index(max(present))]}: {max(present):,.0f}"
    figures = [Figure("Busiest day", busiest, f"People in, of {everyone:,.0f}: {each_day}.")]
    if everyone and supply.desks:
        note = f"{supply.desks:,.0f} desks in open rooms, for {everyone:,.0f} people."
        figures.append(Figure("Desks a person", f"{supply.desks / everyone:.2f}", note))
    return figures


def choice_figures(problem: Problem, plan: Plan) -> list[Figure]:
    if not (choosers := [entity for entity in problem.entities if entity.choices]):
        return []
    ranks = Counter(choice_rank(problem, plan, entity.id) for entity in choosers)
    longest = max(len(entity.choices) for entity in choosers)
    counts = {f"{ORDINALS[rank].title()} choice": ranks[rank] for rank in range(min(longest, _RANKS_SHOWN))}
    if longest > _RANKS_SHOWN:
        counts["A later choice"] = len(choosers) - ranks[None] - sum(counts.values())
    counts["No choice met"] = ranks[None]
    return [
        tally(label, count, f"Of the {len(choosers):,} who ranked rooms.") for label, count in counts.items()
    ]


def choice_rank(problem: Problem, plan: Plan, entity: str) -> int | None:
    """0 for its first choice. None where it has none of its choices."""
    rooms = (problem.catalogue.rooms_named(choice) for choice in problem.entity[entity].choices)
    return next((rank for rank, named in enumerate(rooms) if plan.get(entity) in named), None)


def choice_got(problem: Problem, plan: Plan, entity: str) -> str:
    """'second choice', or nothing for an entity that made none."""
    if (rank := choice_rank(problem, plan, entity)) is None:
        return "none of their choices" if problem.entity[entity].choices else ""
    return f"{ORDINALS[rank]} choice" if rank < len(ORDINALS) else f"choice {rank + 1}"


def _desks_free(problem: Problem, score: Score) -> float | None:
    """Not those beside someone who must have the room alone."""
    supply = Supply(problem)
    alone = {s.entity for member, s in problem.asked if isinstance(s, Alone) and member.mode == Mode.HARD}

    def free(id: str) -> list[float]:
        inside = score.occupants[id]
        desks = supply.desks_in(problem.room[id]) if alone.isdisjoint(inside) else 0.0
        return [max(0.0, desks - people) for people in daily(problem, Measure.PEOPLE, inside)]

    by_room = [free(room.id) for room in problem.open_rooms if room.seats]
    return min(map(sum, zip(*by_room, strict=True)), default=None)
