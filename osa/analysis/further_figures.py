"""Figures for the problems that have them: weekdays, ranked choices of room, and distances."""

from collections import Counter

from osa.analysis.figures import Figure
from osa.model import Plan
from osa.model.order import ORDINALS
from osa.planning.distances import ALLOWANCES
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.rules.rule import Mode
from osa.rules.shapes import Measure

_RANKS_SHOWN = 3


def week_figures(problem: Problem) -> list[Figure]:
    if not problem.has_days:
        return []
    present = daily(problem, Measure.PEOPLE, problem.entity)
    everyone = sum(entity.people for entity in problem.entities)
    each_day = ", ".join(f"{day} {people:,.0f}" for day, people in zip(problem.days, present, strict=True))
    busiest = f"{problem.days[present.index(max(present))]}: {max(present):,.0f}"
    figures = [Figure("Busiest day", busiest, f"People in, of {everyone:,.0f}: {each_day}.")]
    if everyone and (desks := sum(room.seats for room in problem.open_rooms)):
        note = f"{desks:,.0f} desks in open rooms, for {everyone:,.0f} people."
        figures.append(Figure("Desks a person", f"{desks / everyone:.2f}", note))
    return figures


def choice_rank(problem: Problem, plan: Plan, entity: str) -> int | None:
    """0 for its first choice. None where it has none of its choices."""
    rooms = (problem.catalogue.rooms_named(choice) for choice in problem.entity[entity].choices)
    return next((rank for rank, named in enumerate(rooms) if plan.get(entity) in named), None)


def choice_got(problem: Problem, plan: Plan, entity: str) -> str:
    """'second choice', or nothing for an entity that made none."""
    if (rank := choice_rank(problem, plan, entity)) is None:
        return "none of their choices" if problem.entity[entity].choices else ""
    return f"{ORDINALS[rank]} choice" if rank < len(ORDINALS) else f"choice {rank + 1}"


def choice_figures(problem: Problem, plan: Plan) -> list[Figure]:
    if not (choosers := [entity for entity in problem.entities if entity.choices]):
        return []
    ranks = Counter(choice_rank(problem, plan, entity.id) for entity in choosers)
    longest = max(len(entity.choices) for entity in choosers)
    counts = {f"{ORDINALS[rank].title()} choice": ranks[rank] for rank in range(min(longest, _RANKS_SHOWN))}
    if longest > _RANKS_SHOWN:
        counts["A later choice"] = len(choosers) - ranks[None] - sum(counts.values())
    counts["No choice met"] = ranks[None]
    note = f"Of the {len(choosers):,} who ranked rooms."
    return [Figure(label, f"{count:,}", note) for label, count in counts.items()]


def allowances(problem: Problem) -> str:
    """How distances are measured, where a rule depends on them."""
    if not any(rule.kind == "within" and rule.mode != Mode.OFF for rule in problem.constraints):
        return ""
    return f"The table of distances comes first. Elsewhere: {ALLOWANCES}" if problem.distances else ALLOWANCES
