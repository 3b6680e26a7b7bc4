"""What the store holds. A dataset is named by its key, and a result is kept without its score."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import ClassVar, Self, TypeAlias

from osa.analysis.spare_space import Savings
from osa.analysis.sweeps import Point
from osa.model import Plan
from osa.planning.result import Result, Status
from osa.planning.settings import Settings

Found: TypeAlias = Sequence[Result | None] | Savings
"""What a job reports as it goes."""


@dataclass(frozen=True)
class Attempt:
    """A result with the data and settings that it answers. Its proofs hold for those alone."""

    dataset: str
    settings: Settings
    result: Result
    by_hand: bool = False

    @property
    def restored(self) -> bool:
        """Whether the plan came from a workbook, which does not say what data it was made for."""
        return not self.dataset

    @property
    def solved(self) -> bool:
        return not (self.by_hand or self.restored)

    def with_proof_of(self, earlier: "Attempt") -> Self:
        """What was proven of the same problem still holds, however short this attempt was."""
        was, now = earlier.result, self.result
        if (earlier.dataset, earlier.settings) != (self.dataset, self.settings) or was.bound is None:
            return self
        status = was.status if was.status is Status.OPTIMAL and was.plan == now.plan else now.status
        bound = was.bound if now.bound is None else max(was.bound, now.bound)
        return replace(self, result=replace(now, status=status, bound=bound))


@dataclass(frozen=True)
class Snapshot:
    """Data, settings and plan at one moment."""

    dataset: str = ""
    """Empty before any data is loaded."""
    settings: Settings = field(default_factory=Settings)
    planned: Attempt | None = None
    """The latest attempt that gave a plan."""
    previous: Attempt | None = None
    """The one before it, to show what changed."""
    failed: Attempt | None = None
    """A later attempt that gave none. It never costs the planner the plan they had."""

    @property
    def plan(self) -> Plan | None:
        return self.planned.result.plan if self.planned else None

    def after(self, attempt: Attempt) -> Self:
        if attempt.result.plan is None:
            return replace(self, failed=attempt)
        if self.planned:
            attempt = attempt.with_proof_of(self.planned)
        return replace(self, planned=attempt, previous=self.planned, failed=None)


@dataclass(frozen=True)
class Workspace:
    """What a browser is working on."""

    id: str
    snapshot: Snapshot = field(default_factory=Snapshot)
    revision: int = 0
    author: str = ""
    """The tab that made the latest revision."""
    name: str = ""
    """That of the files or sample that it was opened from."""


@dataclass(frozen=True)
class Saved:
    """A scenario or a workspace, as a list shows it."""

    id: str
    name: str
    time: float


@dataclass(frozen=True)
class Step(Saved):
    """One thing that the planner did, named in their words."""

    present: bool = False
    undone: bool = False


class Purpose(StrEnum):
    SOLVE = "solve"
    """The result becomes the workspace's plan."""
    TRIAL = "trial"
    """A what-if, which the planner keeps or discards."""
    SWEEP = "sweep"
    SAVINGS = "savings"
    """Which floors and buildings can be given up."""


class Phase(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"


ACTIVE = f"phase IN ('{Phase.WAITING}', '{Phase.RUNNING}')"
"""In SQL, that a job has not ended."""


@dataclass(frozen=True)
class Task:
    """What every sort of job is given."""

    purpose: ClassVar[Purpose]
    title: str
    dataset: str
    settings: Settings
    """The workspace's, when it was asked for."""
    seconds: float
    """For each solve, where there are several."""
    start: Plan | None = None

    @property
    def posed(self) -> tuple[Settings, ...]:
        """The settings that each of its results answers."""
        return (self.settings,)

    @property
    def seconds_in_all(self) -> float:
        return self.seconds


@dataclass(frozen=True, kw_only=True)
class SolveTask(Task):
    purpose = Purpose.SOLVE
    fallback: Plan | None = None
    """A plan that is known to meet the hard constraints."""
    completes: str = ""
    """The step that it is a part of, as in 'Soften it and solve'."""


@dataclass(frozen=True, kw_only=True)
class TrialTask(Task):
    """Its second result is the best known without insisting, which the price is measured from."""

    purpose = Purpose.TRIAL
    insisting: Settings
    bound: float | None = None
    """What is already proven of the penalty without insisting."""

    @property
    def posed(self) -> tuple[Settings, ...]:
        return self.insisting, self.settings


@dataclass(frozen=True, kw_only=True)
class SweepTask(Task):
    purpose = Purpose.SWEEP
    points: tuple[Point, ...]
    kind: str = ""
    """The kind that it varies, if it varies one."""

    @property
    def posed(self) -> tuple[Settings, ...]:
        return tuple(point.settings for point in self.points)

    @property
    def seconds_in_all(self) -> float:
        return self.seconds * len(self.points)


@dataclass(frozen=True)
class SavingsTask(Task):
    """With 0 seconds, the solver chooses by the size of the problem."""

    purpose = Purpose.SAVINGS


@dataclass(frozen=True)
class Job:
    id: int
    workspace: str
    task: Task
    phase: Phase
    results: tuple[Result | None, ...]
    """The best so far: one, or one for each point of a sweep."""
    started: float | None = None
    stopping: bool = False
    note: str = ""
    """Why it failed."""
    savings: Savings | None = None

    @property
    def active(self) -> bool:
        return self.phase in (Phase.WAITING, Phase.RUNNING)

    @property
    def share_done(self) -> float:
        """From 0 to 1, for a progress bar."""
        if self.task.purpose is Purpose.SAVINGS:
            return self.savings.share_done if self.savings else 0.0
        allowed = self.task.seconds_in_all
        return min(max((time.time() - self.started) / allowed, 0.0), 1.0) if self.started else 0.0

    def attempt(self, index: int = 0) -> Attempt | None:
        result = self.results[index]
        return Attempt(self.task.dataset, self.task.posed[index], result) if result else None
