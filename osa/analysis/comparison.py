"""Plans side by side. Penalties compare only under one set of rules and weights, so each gets the same."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from osa.analysis.assessment import Assessment, assess
from osa.analysis.changes import Change, contrast
from osa.analysis.moves import moves
from osa.model import Unit
from osa.planning.problem import Problem
from osa.rules.kinds import KINDS, OVERUSE, UNDERUSE
from osa.rules.members import check_names
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint, ConstraintKey, Mode, Origin
from osa.wording.naming import who
from osa.wording.sentences import weight_labels, wish
from osa.wording.words import listing

Table = dict[str, dict[str, str]]
"""For each row's label, a cell for each plan."""


@dataclass(frozen=True)
class Comparison:
    plans: Mapping[str, Assessment]
    """By name, each under its own settings."""
    base: str
    """The one whose weights hold, and whose form of a rule, where they differ."""

    @cached_property
    def rules(self) -> list[Constraint]:
        """The base's rules, and those that only others have. None is hard, so that none is free to break."""
        by_key: dict[ConstraintKey, list[Constraint]] = {}
        for name in (self.base, *self.plans):
            problem = self.plans[name].problem
            new = [c for c in problem.constraints if not c.origin.is_setting and not _is_among(c, by_key)]
            for rule in new:
                by_key.setdefault(rule.key, []).append(rule)
        every = (rule for rules in by_key.values() for rule in rules)
        return [replace(rule, mode=Mode.SOFT) for rule in every if rule.mode != Mode.OFF]

    @cached_property
    def alike(self) -> Mapping[str, Assessment]:
        """Each plan in its own rooms, under the common rules."""
        weights = self.plans[self.base].problem.weights
        return {
            name: assess(
                replace(own.problem, constraints=self._rules_for(own.problem), weights=weights), own.plan
            )
            for name, own in self.plans.items()
        }

    @property
    def has_other_data(self) -> bool:
        problems = [own.problem for own in self.plans.values()]
        return len({(p.entities, tuple((r.id, r.area, r.seats) for r in p.rooms)) for p in problems}) > 1

    def figures(self) -> Table:
        return _by_row({name: dict(_figures(own, self.alike[name])) for name, own in self.plans.items()})

    def differences(self) -> Table:
        """The settings and rules that are not the same for all."""
        problems = {name: own.problem for name, own in self.plans.items()}
        general = _by_row({name: dict(_settings(problem)) for name, problem in problems.items()})
        differing = {label: cells for label, cells in general.items() if len(set(cells.values())) > 1}
        return differing | _rules_that_differ(problems)

    def change(self, name: str) -> tuple[Problem, Change]:
        """From the base to another. Either may name what the other lacks, so the problem holds both."""
        old, new = self.alike[self.base], self.alike[name]
        both = replace(
            new.problem,
            rooms=tuple({**old.problem.room, **new.problem.room}.values()),
            entities=tuple({**old.problem.entity, **new.problem.entity}.values()),
        )
        return both, contrast(old.score, new.score, moves(old.plan, new.plan))

    def _rules_for(self, problem: Problem) -> tuple[Constraint, ...]:
        """Other data may lack whom a rule names. What a column yields is a fact of the plan's own data."""
        own = {rule.key for rule in problem.constraints}
        return tuple(
            rule
            for rule in self.rules
            if rule.key in own or (rule.origin is not Origin.COLUMN and _names_hold(problem, rule))
        )


def _is_among(rule: Constraint, by_key: Mapping[ConstraintKey, list[Constraint]]) -> bool:
    """A rule at another limit is the same rule changed, unless its problem has it at several."""
    others = by_key.get(rule.key, [])
    return any(other.limit == rule.limit for other in others) if rule.twin else bool(others)


def _names_hold(problem: Problem, rule: Constraint) -> bool:
    try:
        check_names(problem.catalogue, rule)
    except UnknownName:
        return False
    return True


def _figures(own: Assessment, assessed: Assessment) -> Iterator[tuple[str, str]]:
    """Only what is counted in rules and points depends on the common rules."""
    figures = replace(own.figures, rules_broken=assessed.figures.rules_broken)
    unit, score = assessed.problem.unit, assessed.score
    yield from ((figure.label, figure.value) for figure in figures.headline())
    yield "Penalty", f"{score.penalty:,.2f}"
    yield "Of which unavoidable", f"{assessed.figures.unavoidable:,.2f}"
    if unit is not Unit.DESKS:
        yield "Unused area", unit.show(score.unused_area)
        yield "Overused area", unit.show(score.overused_area)


def _settings(problem: Problem) -> Iterator[tuple[str, str]]:
    labels = weight_labels(problem.unit)
    yield from ((f"{labels[name]} weight", f"{problem.weight(name):g}") for name in (UNDERUSE, OVERUSE))
    for kind, modes in _modes(problem).items():
        mixed = ", ".join(f"{modes[mode]:,} {mode}" for mode in Mode if modes[mode])
        yield labels[kind], str(next(iter(modes))) if len(modes) == 1 else mixed
        yield f"{labels[kind]} weight", f"{problem.weight(kind):g}"
    yield "Closed rooms", listing([room.id for room in problem.rooms if not room.available]) or "none"
    pins = [rule for rule in problem.constraints if rule.origin is Origin.PIN]
    yield "Pinned", listing([f"{who(problem, pin.subject)} in {pin.targets[0]}" for pin in pins]) or "nobody"


def _modes(problem: Problem) -> Mapping[str, Counter[Mode]]:
    modes: dict[str, Counter[Mode]] = {}
    for rule in problem.constraints:
        if rule.kind in KINDS:
            modes.setdefault(rule.kind, Counter())[rule.mode] += 1
    return modes


def _rules_that_differ(problems: Mapping[str, Problem]) -> Table:
    """Not those that differ only as their whole kind does, or as two lists of people do."""
    by_terms: dict[tuple[ConstraintKey, float | None, int], dict[str, Constraint]] = {}
    for name, problem in problems.items():
        for rule in problem.constraints:
            if rule.origin is not Origin.PIN:
                by_terms.setdefault((rule.key, rule.limit, max(rule.twin, 1)), {})[name] = rule
    mixed = {
        kind for problem in problems.values() for kind, modes in _modes(problem).items() if len(modes) > 1
    }
    table: Table = {}
    for forms in by_terms.values():
        name, rule = next(iter(forms.items()))
        is_missing = len(forms) < len(problems) and rule.origin is not Origin.COLUMN
        has_other_weight = len({form.weight for form in forms.values()}) > 1
        has_other_mode = rule.kind in mixed and len({form.mode for form in forms.values()}) > 1
        if is_missing or has_other_weight or has_other_mode:
            cells = {name: _terms(forms.get(name)) for name in problems}
            table[wish(problems[name], replace(rule, mode=Mode.SOFT))] = cells
    return table


def _terms(rule: Constraint | None) -> str:
    if rule is None:
        return "no such rule"
    return str(rule.mode) if rule.weight is None else f"{rule.mode}, weight {rule.weight:g}"


def _by_row(columns: Mapping[str, Mapping[str, str]]) -> Table:
    labels = dict.fromkeys(label for column in columns.values() for label in column)
    return {label: {name: column.get(label, "") for name, column in columns.items()} for label in labels}
