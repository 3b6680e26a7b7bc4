"""How each rule comes out under a plan, and conflicts by rule, with the members beneath.

The constraints that one column yields, such as a `stay` for everyone, are one rule to the planner.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score, Violation
from osa.rules.kind import Kind, Refers
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode, Origin, RuleId
from osa.rules.shapes import Ranked, Vacant
from osa.wording.naming import entities_called, names, rooms_called
from osa.wording.sentences import breach, subject_phrases, verb, wish, wish_of_kind
from osa.wording.words import counted, listing, plural


class Column(NamedTuple):
    """All that a column yields, of one mode. The pins are such a rule too."""

    kind: str
    mode: Mode

    @property
    def id(self) -> "Column":
        return self


Rule: TypeAlias = Constraint | Column
"""What a planner counts as one rule."""


class Breach(NamedTuple):
    """What goes wrong for one member, or for those of a split team who are in one room."""

    text: str
    cost: float
    members: tuple[Constraint, ...]


@dataclass(frozen=True)
class Outcome:
    """A rule, and how it stands under a plan."""

    problem: Problem
    plan: Plan
    score: Score
    rule: Rule
    members: Sequence[Constraint]
    violations: Sequence[Violation]
    """Costliest first."""

    @property
    def kind(self) -> Kind:
        return kind_of(self.rule.kind)

    @property
    def sentence(self) -> str:
        return sentence(self.problem, self.rule, self.members)

    @property
    def demand(self) -> str:
        """The sentence as it would be if the rule were hard."""
        if isinstance(self.rule, Constraint):
            return wish(self.problem, replace(self.rule, mode=Mode.HARD))
        members = [replace(member, mode=Mode.HARD) for member in self.members[:2]]
        return sentence(self.problem, Column(self.rule.kind, Mode.HARD), members)

    @property
    def hard(self) -> bool:
        return self.rule.mode == Mode.HARD

    @property
    def counts_as_broken(self) -> bool:
        return bool(self.violations) and (self.hard or not self.kind.has_own_figure)

    @property
    def is_single(self) -> bool:
        """Whether it has no members to list beneath it."""
        return len(self.members) == 1 or self.rule in self.members[:1]

    @property
    def cost(self) -> float:
        return sum(violation.cost for violation in self.violations)

    @property
    def constraints(self) -> list[Constraint]:
        """The rule as the problem holds it, to switch it by."""
        return list(self.members) if isinstance(self.rule, Column) else [self.rule]

    @property
    def standing(self) -> str:
        """'kept for 6 of 7 directors'."""
        if self.is_single:
            return "broken" if self.violations else "kept"
        members, failed, aside = self.members, len(self.violations), ""
        if self.kind.subject is Refers.ROOM:
            rooms, occupants = self.problem.room, self.score.occupants
            members = [m for m in members if rooms[m.subject].available or occupants[m.subject]]
        if self.kind.counts_moves and (forced := self._forced_to_move()):
            failed, aside = failed + forced, f" ({forced:,} must move, as their room is closed)"
        count, everyone = len(members), how_many(self.problem, self.rule, members)
        if self.kind.has_form(Vacant):
            return f"{count - failed:,} of {everyone} left empty"
        done = "first choice" if self.kind.has_form(Ranked) and not self.hard else "kept"
        if failed or count < 2:
            return f"{done} for {count - failed:,} of {everyone}{aside}"
        return f"{done} for {everyone.replace('2', 'both', 1) if count == 2 else f'all {everyone}'}"

    @property
    def summary(self) -> str:
        """A broken rule in one line."""
        if self.is_single and self.violations:
            return breach(self.problem, self.plan, self.score, self.members[0])
        return f"{self.sentence}: {self.standing}"

    def breaches(self) -> Iterator[Breach]:
        """Worded only as they are asked for."""
        return breaches(self.problem, self.plan, self.score, self.violations)

    def _forced_to_move(self) -> int:
        """They break no rule, but the count must agree with that of the people who move."""
        rooms = (self.problem.room.get(member.targets[0]) for member in self.members)
        return sum(room is not None and not room.available for room in rooms)


class Group(NamedTuple):
    """Some of a rule's members, as in a conflict."""

    rule: Rule
    members: tuple[Constraint, ...]
    sentence: str
    whom: str
    """'Ann, Bo and 12 of Sales', or 'all 14 rooms'. Empty where the sentence says it."""

    @property
    def text(self) -> str:
        return f"{self.sentence} ({self.whom})" if self.whom else self.sentence


def outcomes(problem: Problem, plan: Plan, score: Score) -> list[Outcome]:
    """Each rule that is not off, in the problem's order."""
    broken: dict[RuleId | Column, list[Violation]] = {}
    for violation in score.violations:
        broken.setdefault(rule_of(problem, violation.constraint).id, []).append(violation)
    return [
        Outcome(problem, plan, score, rule, members, broken.get(rule.id, ()))
        for rule, members in _by_rule(problem, (member for member, _ in problem.asked))
    ]


def grouped(problem: Problem, constraints: Iterable[Constraint]) -> list[Group]:
    """The members of a conflict, a way out or a change, by rule."""
    found = _by_rule(problem, constraints)
    kinds = {rule.kind for rule, _ in found}
    of_kinds = (member for member, _ in problem.asked if member.kind in kinds)
    sizes = {rule.id: len(members) for rule, members in _by_rule(problem, of_kinds)}
    groups = []
    for rule, members in found:
        first = members[0]
        if first.of is None and (len(members) == 1 or rule == first):
            groups.append(Group(rule, tuple(members), wish(problem, first), ""))
            continue
        if len(members) == sizes.get(rule.id) and len(members) > 4:
            whom = f"all {how_many(problem, rule, members)}"
        else:
            whom = listing(_subjects(problem, members))
        groups.append(Group(rule, tuple(members), sentence(problem, rule, members), whom))
    return groups


def breaches(problem: Problem, plan: Plan, score: Score, violations: Iterable[Violation]) -> Iterator[Breach]:
    """A sentence for each violation, with the members of a split team counted."""
    return (breach_of(problem, plan, score, some) for some in alike(problem, plan, violations))


def alike(problem: Problem, plan: Plan, violations: Iterable[Violation]) -> list[list[Violation]]:
    """Each violation alone, but for those of a split team's members who are in one room."""
    found: dict[object, list[Violation]] = {}
    for index, violation in enumerate(violations):
        c = violation.constraint
        entity = problem.entity.get(c.subject)
        same = entity and entity.part_of and (entity.part_of, plan.get(entity.id), c.kind, c.targets, c.mode)
        found.setdefault(same or index, []).append(violation)
    return list(found.values())


def breach_of(problem: Problem, plan: Plan, score: Score, some: Sequence[Violation]) -> Breach:
    text = breach(problem, plan, score, some[0].constraint, len(some))
    return Breach(text, sum(v.cost for v in some), tuple(v.constraint for v in some))


def rule_of(problem: Problem, member: Constraint) -> Rule:
    if member.of:
        return member.of
    # A stored conflict keeps only the ids of its rules.
    origin = problem.rule.get(member.id, member).origin
    return Column(member.kind, member.mode) if origin in (Origin.COLUMN, Origin.PIN) else member


def sentence(problem: Problem, rule: Rule, members: Sequence[Constraint] = ()) -> str:
    if isinstance(rule, Constraint):
        return wish(problem, rule)
    if len(members) == 1:
        return wish(problem, members[0])
    return kind_of(rule.kind).wish_of_all.format(
        verb=verb(rule.mode), wish=wish_of_kind(rule.kind, problem.unit)
    )


def how_many(problem: Problem, rule: Rule, members: Sequence[Constraint]) -> str:
    """'7 directors', '3 floors'."""
    refers = kind_of(rule.kind).subject
    phrases = subject_phrases(problem, rule) if isinstance(rule, Constraint) else []
    noun = phrases[0].noun if len(phrases) == 1 else ""
    if refers is Refers.ROOM:
        noun = "room"
    elif refers is Refers.ENTITY and (not noun or phrases[0].whole.startswith("each ")):
        noun = "person" if all(0 < problem.entity[m.subject].people <= 1 for m in members) else "entity"
    return counted(len(members), noun, plural(noun))


def _by_rule(problem: Problem, members: Iterable[Constraint]) -> list[tuple[Rule, list[Constraint]]]:
    found: dict[RuleId | Column, tuple[Rule, list[Constraint]]] = {}
    for member in members:
        rule = rule_of(problem, member)
        found.setdefault(rule.id, (rule, []))[1].append(member)
    return list(found.values())


def _subjects(problem: Problem, members: Sequence[Constraint]) -> list[str]:
    refers, subjects = kind_of(members[0].kind).subject, [member.subject for member in members]
    if refers is Refers.ENTITY:
        return names(problem, subjects)
    called = entities_called if refers is Refers.ENTITIES else rooms_called
    return [called(problem, subject).whole for subject in subjects]
