"""A result as the command line prints it."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import islice

from osa.analysis.assessment import Assessment
from osa.analysis.outcomes import Group, Outcome, grouped
from osa.analysis.shortages import Shortage
from osa.analysis.ways_out import with_desks
from osa.files.unused import Unused, caveat
from osa.model import DeskPlan, Plan
from osa.planning.problem import Problem
from osa.planning.result import Explanation, Result, Status
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.rules.rule import Constraint
from osa.wording.desks import desks_of
from osa.wording.naming import party_called
from osa.wording.parties import parties, spread
from osa.wording.sentences import breach, place, weight_labels

_MOST_MEMBERS = 12
"""Printed beneath a rule. The JSON and the workbook have them all."""


def progress(result: Result) -> str:
    verdict = "No plan yet." if result.status is Status.UNKNOWN else result.summary()
    return f"{result.seconds:6.1f} s  {verdict}"


def as_text(problem: Problem, result: Result, unused: Sequence[Unused] = ()) -> str:
    assessed = Assessment(problem, result)
    result, lacking = assessed.result, assessed.shortages
    paragraphs = [_shortage(shortage) for shortage in lacking]
    if result.plan is not None:
        paragraphs += [
            _headline(assessed),
            iter([caveat(unused)]),
            _penalty(assessed),
            _broken(assessed.broken),
            _who_is_where(problem, assessed.plan, assessed.desks),
        ]
    else:
        paragraphs += iter([result.summary()]), iter([caveat(unused)])
    # A shortage is the whole reason, and has given its own way out.
    if result.explanation and not any(shortage.blocking and shortage.ways_out for shortage in lacking):
        paragraphs += _explanation(problem, result.explanation)
    return "\n\n".join(filter(None, map("\n".join, paragraphs)))


def as_json(problem: Problem, result: Result, unused: Sequence[Unused] = ()) -> str:
    assessed = Assessment(problem, result)
    result = assessed.result
    plan, score, why = result.plan, result.score, result.explanation
    violations = rules = headline = None
    if plan is not None and score:
        violations = [
            _named(v.constraint)
            | {"cost": v.cost, "text": breach(problem, plan, score, v.constraint), "amount": v.amount}
            for v in score.violations
        ]
        rules = [_outcome(outcome) for outcome in assessed.outcomes]
        headline = asdict(assessed.figures)
    return json.dumps(
        {
            "status": result.status,
            "objective": result.penalty,
            "bound": None if result.bound is None else round(result.bound, 9),
            "seconds": round(result.seconds, 3),
            "allocation": plan,
            "desks": result.desks,
            "desk_faults": assessed.desk_faults,
            "violations": violations,
            "conflict": why and [_named(constraint) for constraint in why.conflict],
            "conflict_minimal": why and why.minimal,
            "soften": why and [_named(constraint) for constraint in why.soften],
            "soften_cheapest": why and why.cheapest,
            "unit": problem.unit,
            "figures": headline,
            "rules": rules,
            "shortages": [_lack(shortage) for shortage in assessed.shortages],
            "conflict_rules": why and [_group(group) for group in grouped(problem, why.conflict)],
            "unused": unused_as_json(unused),
        }
    )


def unused_as_json(unused: Sequence[Unused]) -> list[dict[str, str]]:
    return [{"part": each.part, "name": each.name, "why": each.why} for each in unused]


def _named(constraint: Constraint) -> dict[str, object]:
    return {
        "kind": constraint.kind,
        "subject": constraint.subject,
        "target": ";".join(constraint.targets) or None,
    }


def _outcome(outcome: Outcome) -> dict[str, object]:
    return {
        "kind": outcome.rule.kind,
        "mode": outcome.rule.mode,
        "text": outcome.sentence,
        "members": len(outcome.members),
        "cost": outcome.cost,
        "broken": [_named(violation.constraint) for violation in outcome.violations],
    }


def _group(group: Group) -> dict[str, object]:
    return {"kind": group.rule.kind, "text": group.sentence, "members": list(map(_named, group.members))}


def _lack(shortage: Shortage) -> dict[str, object]:
    return {
        "lack": shortage.lack,
        "need": shortage.need or None,
        "short": shortage.short,
        "blocking": shortage.blocking,
        "text": shortage.message,
        "ways_out": [way.message for way in shortage.ways_out],
    }


def _shortage(shortage: Shortage) -> Iterator[str]:
    yield shortage.message
    yield from (f"  A way out: {way.message}" for way in shortage.ways_out)


def _headline(assessed: Assessment) -> Iterator[str]:
    shown = assessed.all_figures
    width = max(len(figure.label) for figure in shown)
    yield from (f"{figure.label:{width}}  {figure.value}" for figure in shown)


def _penalty(assessed: Assessment) -> Iterator[str]:
    problem, score = assessed.problem, assessed.score
    areas, labels = {UNDERUSE: score.unused_area, OVERUSE: score.overused_area}, weight_labels(problem.unit)
    yield assessed.result.summary()
    if assessed.desk_faults:
        yield "The desks fall short:"
        yield from (f"  {fault}" for fault in assessed.desk_faults)
    for name, points in score.parts.items():
        if points:
            area = f" ({problem.unit.show(areas[name])})" if name in areas else ""
            yield f"{points:10,.2f}  {labels[name]}{area}"
    if (split := assessed.figures).unavoidable:
        yield (
            f"Every plan pays {split.unavoidable:,.2f} of this, for space that is spare or lacking. "
            f"The other {split.avoidable:,.2f} depends on the plan."
        )


def _broken(rules: Sequence[Outcome]) -> Iterator[str]:
    if rules:
        yield "Rules that had to give:"
    for outcome in rules:
        yield f"{outcome.cost:10,.2f}  {outcome.summary}"
        if len(outcome.members) > 1:
            lines = list(islice(outcome.breaches(), _MOST_MEMBERS))
            yield from (f"{'':12}  {line.text}" for line in lines)
            if rest := len(outcome.violations) - sum(len(line.members) for line in lines):
                yield f"{'':12}  and {rest:,} more"


def _who_is_where(problem: Problem, plan: Plan, desks: DeskPlan) -> Iterator[str]:
    yield "Who is where:"
    for party in parties(problem, problem.entity):
        if party.is_split:
            yield f"  {spread(party, plan)}"
        else:
            desk = f"desk {desks_of(party, desks)} in " if party.first.id in desks else ""
            yield f"  {party_called(problem, party)}: {desk}{place(problem, plan[party.first.id])}"


def _explanation(problem: Problem, why: Explanation) -> list[Iterator[str]]:
    if not why.conflict:
        return [iter(["No room is available."])]
    needed = (
        "drop any one and the rest can"
        if why.minimal
        else "time ran out before it was shown that each is needed"
    )
    cheapest = "no cheaper set does" if why.cheapest else "a cheaper set may exist"
    conflict = _by_rule(problem, f"These cannot hold together ({needed}):", why.conflict)
    if desks := with_desks(problem, why):
        way_out = iter([f"A way out: {desks.message}"])
        return [conflict, way_out, _by_rule(problem, "These must be softened too:", desks.soften)]
    return [conflict, _by_rule(problem, f"Softening these makes a plan possible ({cheapest}):", why.soften)]


def _by_rule(problem: Problem, heading: str, constraints: Sequence[Constraint]) -> Iterator[str]:
    if constraints:
        yield heading
    for group in grouped(problem, constraints):
        yield f"  {group.sentence}"
        if group.whom:
            yield f"    {group.whom}"
