"""What a solve found, and how sure it is."""

from dataclasses import dataclass
from enum import StrEnum

from osa.domain.model import Constraint, Plan
from osa.domain.scorer import Score


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Explanation:
    """Why no plan exists, and the way out."""

    conflict: tuple[Constraint, ...]
    """Hard constraints that cannot hold together. Empty where no room is available at all."""
    minimal: bool
    """Proven: dropping any one of the conflict makes the rest of it possible."""
    soften: tuple[Constraint, ...] = ()
    """Softening these makes the whole problem possible. Empty if time ran out first."""
    cheapest: bool = False
    """Proven: no such set has a smaller total weight."""
    witness: Plan | None = None
    """A plan that breaks no hard constraint but those to soften. It pays no heed to the penalty."""


@dataclass(frozen=True)
class Result:
    status: Status
    plan: Plan | None = None
    score: Score | None = None
    bound: float | None = None
    """No plan has a lower penalty than this."""
    seconds: float = 0.0
    explanation: Explanation | None = None

    @property
    def penalty(self) -> float | None:
        return self.score.penalty if self.score else None

    @property
    def gap(self) -> float | None:
        """At most this many points separate the plan from the best possible."""
        if self.score is None or self.bound is None:
            return None
        return max(0.0, self.score.penalty - self.bound)

    def summary(self) -> str:
        """The verdict in a sentence."""
        if self.status is Status.INFEASIBLE:
            return "No plan can meet these hard constraints."
        if self.score is None:
            return f"No plan found in {self.seconds:.0f} s."
        penalty = f"Penalty {self.score.penalty:,.2f}"
        if self.status is Status.OPTIMAL:
            return f"{penalty}: the best possible."
        if self.gap is None:
            return f"{penalty}: a better plan may exist."
        return f"{penalty}: at most {max(self.gap, 0.01):,.2f} points above the best possible."
