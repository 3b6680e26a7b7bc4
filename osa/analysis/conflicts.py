"""Why no plan exists and what would make one, ready to be told."""

from dataclasses import dataclass, replace
from functools import cached_property

from osa.analysis.outcomes import Group, grouped
from osa.analysis.ways_out import WayOut, with_desks
from osa.planning.problem import Problem
from osa.planning.result import Explanation
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import Limit
from osa.wording.words import counted


@dataclass(frozen=True)
class Conflict:
    problem: Problem
    """The impossible one."""
    explanation: Explanation

    @cached_property
    def clashing(self) -> list[Group]:
        return grouped(self.problem, self.explanation.conflict)

    @property
    def why(self) -> str:
        """Comes before the clashing rules."""
        rules, members = len(self.clashing), len(self.explanation.conflict)
        if members == 1:
            return "This cannot hold in any plan."
        clash = (
            f"These {rules:,} rules cannot hold together." if rules > 1 else "This rule cannot hold for all."
        )
        if not self.explanation.minimal:
            return f"{clash} Time ran out, so some may be needless here."
        one = "Drop any one" if rules == members else "Excuse any one of those named"
        return f"{clash} {one}, and the rest can."

    @cached_property
    def way_out(self) -> WayOut | None:
        """More desks where those are short, else softer rules. Nothing if time ran out first."""
        if not self.explanation.soften:
            return None
        return with_desks(self.problem, self.explanation) or self._softening()

    @property
    def softened(self) -> list[Group]:
        """The rules that the way out makes soft, as they then read."""
        return self._as_soft(self.way_out.soften if self.way_out else ())

    def _softening(self) -> WayOut:
        explanation = self.explanation
        rules = len(self._as_soft(explanation.soften))
        told = [
            f"Softening {counted(rules, 'rule')} makes a plan possible, "
            f"at {explanation.points(self.problem):,.2f} points for what it breaks.",
            "No cheaper set would do." if explanation.cheapest else "A cheaper set may exist.",
        ]
        if any(kind_of(rule.kind).has_form(Limit) for rule in explanation.soften):
            told.append("A room will then be over-full.")
        return WayOut(
            "Soften it" if rules == 1 else "Soften these", " ".join(told), soften=explanation.soften
        )

    def _as_soft(self, rules: tuple[Constraint, ...]) -> list[Group]:
        return grouped(self.problem, [replace(each.rule, mode=Mode.SOFT) for each in rules])
