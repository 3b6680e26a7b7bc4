"""What the store holds. A dataset is named by its key, and a result is kept without its score."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Self, TypeAlias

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


@dataclass(frozen=True)
class Saved:
    """A scenario, a step of history or a workspace, as a list shows it."""

    id: str
    name: str
    time: float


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


@dataclass(frozen=True)
class Task:
    """What to solve."""

    purpose: Purpose
    title: str
    dataset: str
    settings: Settings
    seconds: float
    """For each solve, where there are several. In a search for savings, 0 leaves it to the solver."""
    start: Plan | None = None
    points: tuple[Point, ...] = ()
    """A sweep's variations on the settings."""
    kind: str = ""
    """The kind that a sweep varies, if it varies one."""
    fallback: Plan | None = None
    """A plan that is known to meet the hard constraints."""
    baseline: Settings | None = None
    """Given these, a trial is priced against them. Its second result is the best known under them."""
    bound: float | None = None
    """What is already proven of the penalty under the baseline."""

    @property
    def solves(self) -> int:
        return 2 if self.baseline else len(self.points) or 1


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
        allowed = self.task.seconds * (len(self.task.points) or 1)
        return min(max((time.time() - self.started) / allowed, 0.0), 1.0) if self.started else 0.0

    def attempt(self, index: int = 0) -> Attempt | None:
        task, result = self.task, self.results[index]
        own = task.baseline if index and task.baseline else task.settings
        settings = task.points[index].settings if task.points else own
        return Attempt(task.dataset, settings, result) if result else None
