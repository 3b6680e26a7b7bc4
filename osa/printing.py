"""A result as the command line prints it."""

import json
from collections.abc import Iterator

from osa.domain.kinds import OVERUSE, UNDERUSE
from osa.domain.model import Constraint, Plan
from osa.domain.problem import Problem
from osa.domain.result import Explanation, Result, Status
from osa.domain.scorer import Score
from osa.domain.wording import WEIGHT_LABELS, breach, place, wish


def progress(result: Result) -> str:
    verdict = "No plan yet." if result.status is Status.UNKNOWN else result.summary()
    return f"{result.seconds:6.1f} s  {verdict}"


def as_text(problem: Problem, result: Result) -> str:
    lines = [result.summary()]
    if result.plan is not None and result.score:
        lines += _plan(problem, result.plan, result.score)
    if result.explanation:
        lines += _explanation(problem, result.explanation)
    return "\n".join(lines)


def as_json(problem: Problem, result: Result) -> str:
    plan, score, why = result.plan, result.score, result.explanation
    violations = None
    if plan is not None and score:
        violations = [
            _named(v.constraint) | {"cost": v.cost, "text": breach(problem, plan, score, v.constraint)}
            for v in score.violations
        ]
    return json.dumps(
        {
            "status": result.status,
            "objective": result.penalty,
            "bound": None if result.bound is None else round(result.bound, 9),
            "seconds": round(result.seconds, 3),
            "allocation": plan,
            "violations": violations,
            "conflict": why and [_named(constraint) for constraint in why.conflict],
            "conflict_minimal": why and why.minimal,
            "soften": why and [_named(constraint) for constraint in why.soften],
            "soften_cheapest": why and why.cheapest,
        }
    )


def _named(constraint: Constraint) -> dict[str, object]:
    return {
        "kind": constraint.kind,
        "subject": constraint.subject,
        "target": ";".join(constraint.targets) or None,
    }


def _plan(problem: Problem, plan: Plan, score: Score) -> Iterator[str]:
    areas = {UNDERUSE: score.unused_area, OVERUSE: score.overused_area}
    yield ""
    for name, points in score.parts.items():
        yield f"{points:10,.2f}  {WEIGHT_LABELS[name]}" + (
            f" ({problem.unit.show(areas[name])})" if name in areas else ""
        )
    if score.violations:
        yield "\nConstraints that had to give:"
        yield from (
            f"{v.cost:10,.2f}  {breach(problem, plan, score, v.constraint)}" for v in score.violations
        )
    yield "\nWho is where:"
    yield from (f"  {entity.label}: {place(problem, plan[entity.id])}" for entity in problem.entities)


def _explanation(problem: Problem, why: Explanation) -> Iterator[str]:
    if not why.conflict:
        yield "No room is available."
        return
    doubt = (
        "drop any one and the rest can"
        if why.minimal
        else "time ran out before it was shown that each is needed"
    )
    yield f"\nThese cannot hold together ({doubt}):"
    yield from (f"  {wish(problem, constraint)}" for constraint in why.conflict)
    doubt = "no cheaper set does" if why.cheapest else "a cheaper set may exist"
    yield f"\nSoftening these makes a plan possible ({doubt}):"
    yield from (f"  {wish(problem, constraint)}" for constraint in why.soften)
