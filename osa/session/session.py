"""A tab's view of its workspace, and everything that the planner can do to it."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from secrets import token_hex

from osa.analysis.sweeps import Point
from osa.files import Dataset
from osa.jobs import Runner
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.session.library import Library
from osa.session.work import Work
from osa.store import Attempt, Job, Purpose, Snapshot, StoreError, Task, Workspace

DEFAULT_SECONDS = 10


@dataclass
class Tab:
    """All that a browser tab remembers. The truth is in the store."""

    workspace: str
    id: str = field(default_factory=lambda: token_hex(8))
    seen: int | None = None
    """The revision that the tab last showed."""
    errors: list[str] = field(default_factory=list)
    """To show at the top of the page, once."""
    work: Work | None = None
    """The last one shown, which spares scoring a campus again on every click."""
    last_step: tuple[Snapshot, Snapshot] | None = None
    """Before and after it. The history alone cannot undo a step that led back to an earlier state."""

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn a refusal by the store into a message on the page."""
        try:
            yield
        except StoreError as error:
            self.errors.append(str(error))


class Session:
    """Made afresh for each run of a page.

    Actions are safe as widget callbacks: one that the store refuses returns False, and the next
    run says why. Called from the body of a page, they need an `st.rerun()` after them.
    """

    def __init__(self, tab: Tab, library: Library, runner: Runner) -> None:
        self.tab = tab
        self.library, self.store, self.runner = library, library.store, runner
        # The job first: were it to end between the two reads, the page would still poll and catch up.
        self.job: Job | None = self.store.jobs.active(tab.workspace)
        self.workspace: Workspace = self.store.workspaces.get(tab.workspace)

    @property
    def snapshot(self) -> Snapshot:
        return self.workspace.snapshot

    @property
    def dataset(self) -> Dataset:
        return self.library.dataset(self.snapshot.dataset)

    @property
    def settings(self) -> Settings:
        return self.snapshot.settings

    @property
    def work(self) -> Work | None:
        """The problem and its scored plan, or nothing while the data is absent or faulty."""
        work = self.tab.work
        if work is None or work.snapshot != self.snapshot:
            work = self.tab.work = self.library.work(self.snapshot)
        return work

    @property
    def problem(self) -> Problem | None:
        """With the settings applied."""
        return self.work.problem if self.work else None

    @property
    def seconds(self) -> int:
        """How long a solve may take."""
        return int(self.recall("seconds") or DEFAULT_SECONDS)

    def set_seconds(self, seconds: int) -> None:
        self.remember("seconds", str(seconds))

    def recall(self, name: str) -> str | None:
        """Something small that this workspace keeps outside its history."""
        return self.store.recall(f"{name}/{self.tab.workspace}")

    def remember(self, name: str, value: str) -> None:
        with self.reporting():
            self.store.remember(f"{name}/{self.tab.workspace}", value)

    def set_dataset(self, dataset: Dataset, step: str = "") -> bool:
        """Replace the data, keeping settings and plan. With `step`, it joins the history under that name."""
        return self._update(lambda snapshot: snapshot, dataset=dataset.to_json(), step=step)

    def start_afresh(
        self, dataset: Dataset, settings: Settings | None = None, plan: Plan | None = None, *, name: str
    ) -> bool:
        """Replace everything, as for a sample or an exported workbook. The old stays in the history."""
        snapshot = Snapshot(settings=settings or Settings())
        if plan:
            snapshot = snapshot.after(Attempt("", snapshot.settings, Result(Status.FEASIBLE, plan)))
        return self._update(lambda _: snapshot, dataset=dataset.to_json(), name=name, step=f"Opened {name}")

    def adjust(self, change: Callable[[Settings], Settings]) -> bool:
        return self._update(lambda snapshot: replace(snapshot, settings=change(snapshot.settings)))

    def revise(self, step: str, dataset: Dataset, change: Callable[[Settings], Settings]) -> bool:
        """Change data and settings as one step."""
        return self._update(
            lambda snapshot: replace(snapshot, settings=change(snapshot.settings)),
            dataset=None if dataset is self.dataset else dataset.to_json(),
            step=step,
        )

    def restore(self, snapshot: Snapshot, step: str) -> bool:
        return self._update(lambda _: snapshot, step=step)

    def adopt(self, attempt: Attempt, step: str) -> bool:
        """Take a plan that was made on the side, with the data and settings that it was made for."""
        return self._update(
            lambda old: replace(old, dataset=attempt.dataset, settings=attempt.settings).after(attempt),
            step=step,
        )

    def solve(self, title: str = "Solved", fallback: Plan | None = None) -> bool:
        return self.submit(Purpose.SOLVE, title, self.settings, self.seconds, fallback=fallback)

    def try_out(self, title: str, settings: Settings) -> bool:
        """Price other settings against the present ones, leaving the workspace as it is."""
        bound = self.work.result.bound if self.work else None
        return self.submit(Purpose.TRIAL, title, settings, self.seconds, baseline=self.settings, bound=bound)

    def sweep(self, title: str, points: list[Point], seconds: float, kind: str = "") -> bool:
        return self.submit(Purpose.SWEEP, title, self.settings, seconds, tuple(points), kind)

    def stop(self) -> None:
        with self.reporting():
            self.runner.stop(self.tab.workspace)

    def discard(self, purpose: Purpose) -> None:
        with self.reporting():
            self.store.jobs.discard(self.tab.workspace, purpose)

    def latest(self, purpose: Purpose) -> Job | None:
        return self.store.jobs.latest(self.tab.workspace, purpose)

    @property
    def earlier(self) -> Snapshot | None:
        """What Undo goes back to."""
        before, after = self.tab.last_step or (None, None)
        if before and before.dataset and before != after == self.snapshot:
            return before
        return self.store.workspaces.before(self.tab.workspace)

    def undo(self) -> None:
        with self.reporting():
            if (earlier := self.earlier) and self.restore(earlier, "Undo"):
                self.tab.last_step = None

    def reporting(self) -> AbstractContextManager[None]:
        return self.tab.reporting()

    def submit(
        self,
        purpose: Purpose,
        title: str,
        settings: Settings,
        seconds: float,
        points: tuple[Point, ...] = (),
        kind: str = "",
        fallback: Plan | None = None,
        baseline: Settings | None = None,
        bound: float | None = None,
    ) -> bool:
        if self.job:
            self.stop()
        # An empty change, so that a tab that is behind does not solve settings that it has not seen.
        if self._update(lambda snapshot: snapshot):
            dataset, start = self.snapshot.dataset, self.snapshot.plan
            task = Task(
                purpose, title, dataset, settings, seconds, start, points, kind, fallback, baseline, bound
            )
            with self.reporting():
                self.runner.submit(self.tab.workspace, task)
                return True
        return False

    def _update(
        self,
        change: Callable[[Snapshot], Snapshot],
        dataset: str | None = None,
        name: str = "",
        step: str = "",
    ) -> bool:
        tab = self.tab
        seen = self.workspace.revision if tab.seen is None else tab.seen
        before = self.snapshot
        with self.reporting():
            self.workspace = self.store.workspaces.update(
                tab.workspace, change, seen=seen, author=tab.id, dataset=dataset, name=name, step=step
            )
            tab.seen = self.workspace.revision
            if step:
                tab.last_step = before, self.snapshot
            return True
        return False
