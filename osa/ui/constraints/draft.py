"""A rule while it is being written. The store keeps it through a refresh or a change of page."""

import json
from dataclasses import asdict, dataclass, replace
from typing import Self

from osa.planning.problem import Problem
from osa.rules.kind import Kind, Refers
from osa.rules.kinds import KINDS
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint, Mode, RuleId, rule_id
from osa.rules.selectors import Except, SplitRow, Where, spelt, without_exceptions
from osa.ui.constraints.picks import Pick


@dataclass(frozen=True)
class Draft:
    kind: str | None = None
    subject: Pick | None = None
    excepted: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()
    mode: Mode = Mode.SOFT
    weight: float | None = None
    limit: float | None = None
    replaces: RuleId | None = None
    """The rule that is being edited."""

    @classmethod
    def of(cls, problem: Problem, rule: Constraint) -> Self:
        is_rooms = KINDS[rule.kind].subject.is_rooms
        whom = (problem.catalogue.rooms if is_rooms else problem.catalogue.entities).selector(rule.subject)
        name = without_exceptions(whom).text
        excepted = [one.text for one in whom.left_out] if isinstance(whom, Except) else []
        subject = Pick(name, is_rooms)
        return cls(
            rule.kind, subject, tuple(excepted), rule.targets, rule.mode, rule.weight, rule.limit, rule.id
        )

    def rule(self, problem: Problem) -> Constraint | None:
        """Nothing while the sentence is unfinished."""
        if self.kind is None or self.subject is None or not (self.targets or self.may_lack_target):
            return None
        subject = spelt([self.subject.name], self.excepted)
        limit = self.limit if KINDS[self.kind].has_limit else None
        kind = self._meant(KINDS[self.kind], problem, self.subject.name)
        return Constraint(kind, subject, self.targets, self.mode, self.weight, limit)

    def _meant(self, kind: Kind, problem: Problem, subject: str) -> str:
        """'Next to' between two teams is `beside`. A rule that is being edited keeps its kind."""
        if not kind.between_sets or (self.replaces and self.replaces[0] == kind.name):
            return kind.name
        are_teams = all(_is_team(problem, end) for end in (subject, *self.targets))
        return kind.between_sets if are_teams else kind.name

    @property
    def may_lack_target(self) -> bool:
        return self.kind is None or KINDS[self.kind].may_lack_target

    def about(self, subject: Pick | None) -> Self:
        """The rest of the sentence stays, as far as it can be said of the new subject."""
        if subject is None:
            return replace(self, subject=None)
        keeps_exceptions = self.subject and self.subject.is_rooms == subject.is_rooms
        draft = replace(self, subject=subject, excepted=self.excepted if keeps_exceptions else ())
        fits = self.kind is None or is_about_rooms(KINDS[self.kind]) == subject.is_rooms
        return draft if fits else draft.asking(None)

    def asking(self, kind: str | None) -> Self:
        listed = [_listed(name) for name in (self.kind, kind)]
        return replace(self, kind=kind, targets=self.targets if listed[0] is listed[1] else ())

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> Self:
        data = json.loads(text)
        subject, replaces = data["subject"], data["replaces"]
        return cls(
            data["kind"],
            subject and Pick(*subject),
            tuple(data["excepted"]),
            tuple(data["targets"]),
            Mode(data["mode"]),
            data["weight"],
            data["limit"],
            replaces and rule_id(*replaces),
        )


def is_about_rooms(kind: Kind) -> bool:
    return kind.subject.is_rooms


def _is_team(problem: Problem, name: str) -> bool:
    """Whether it names whole teams, as a department does and a role does not."""
    register = problem.catalogue.entities
    selector = register.selector(name)
    if not isinstance(selector, Where):
        return isinstance(selector, SplitRow)
    try:
        members = register.named(name)
    except UnknownName:
        return False
    teams = {problem.entity[member].group for member in members}
    return "" not in teams and all(each.id in members for each in problem.entities if each.group in teams)


def _listed(kind: str | None) -> Refers:
    """The list that its targets are picked from."""
    refers = KINDS[kind].target if kind else Refers.NOTHING
    return Refers.ENTITY if refers is Refers.ENTITIES else refers
