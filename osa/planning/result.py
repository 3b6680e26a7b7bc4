"""What a solve found, and how sure it is."""

from dataclasses import dataclass
from enum import StrEnum

from osa.model import DeskPlan, Plan
from osa.planning.problem import Problem
from osa.planning.scorer import Score, score
from osa.rules.rule import Constraint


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
    """Rules as written. Softening them makes the whole problem possible. Empty if time ran out first."""
    cheapest: bool = False
    """Proven: no plan breaks hard rules for fewer `points`."""
    witness: Plan | None = None
    """A plan that breaks no hard constraint but those to soften. It pays no heed to the penalty."""

    def points(self, problem: Problem) -> float:
        """What the way out breaks, at the rules' weights: the members that fail, by as much as they do."""
        if self.witness is None:
            return sum(map(problem.cost, self.soften))
        broken = (v for v in score(problem, self.witness).violations if v.hard)
        return sum(problem.cost(violation.constraint) * violation.amount for violation in broken)


@dataclass(frozen=True)
class Result:
    status: Status
    plan: Plan | None = None
    score: Score | None = None
    bound: float | None = None
    """No plan has a lower penalty than this."""
    seconds: float = 0.0
    explanation: Explanation | None = None
    desks: DeskPlan | None = None
    """Where the problem lists desks. They are chosen within the rooms, and a proof speaks only of those."""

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
        best = "the best possible choice of rooms" if self.desks else "the best possible"
        if self.status is Status.OPTIMAL:
            return f"{penalty}: {best}."
        if self.gap is None:
            return f"{penalty}: a better plan may exist."
        return f"{penalty}: at most {max(self.gap, 0.01):,.2f} points above {best}."


@dataclass(frozen=True)
class Price:
    """What insisting on something costs, against the best plan known without it."""

    baseline: Result
    """For the problem as it stands. Its plan is the planner's own, unless the search found a better."""
    insisted: Result
    """Its plan is no better than the baseline's at that problem. Of equally good ones, it moves fewest."""

    @property
    def points(self) -> float | None:
        """None where no plan that meets the demand is known."""
        if self.insisted.penalty is None or self.baseline.penalty is None:
            return None
        return max(0.0, round(self.insisted.penalty - self.baseline.penalty, 6))

    @property
    def proven(self) -> bool:
        """No way of insisting adds less to the baseline. Otherwise `points` is only the most it adds."""
        return self.points == 0 or (self.points is not None and self.insisted.status is Status.OPTIMAL)

    def improves_on(self, penalty: float) -> bool:
        """Whether the baseline is worth offering in place of a plan with this penalty."""
        return self.baseline.penalty is not None and self.baseline.penalty < penalty - 1e-6

    def summary(self) -> str:
        if self.points is None:
            return self.insisted.summary()
        if not self.points:
            return "Insisting costs nothing."
        points = f"{max(self.points, 0.01):,.2f} points"
        if self.proven:
            return f"Insisting costs {points}, and no cheaper way exists."
        return f"Insisting costs at most {points}: a cheaper way may exist."
