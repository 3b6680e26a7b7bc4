"""A tab's view of its workspace, and the one way to change it: a named step."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from secrets import token_hex
from typing import TypedDict

from osa.files import Dataset
from osa.jobs import Runner
from osa.planning.problem import Problem
from osa.planning.settings import Settings
from osa.session.library import Library
from osa.session.work import Work
from osa.store import Job, Snapshot, StoreError, Workspace


@dataclass
class Tab:
    """All that a browser tab remembers. The truth is in the store."""

    workspace: str
    id: str = field(default_factory=lambda: token_hex(8))
    seen: int | None = None
    """The revision that the tab last showed."""
    errors: list[str] = field(default_factory=list)
    news: list[str] = field(default_factory=list)
    """These two are to be shown once."""
    work: Work | None = None
    """The last one shown, which spares scoring a campus again on every click."""

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turn a refusal by the store into a message on the page."""
        try:
            yield
        except StoreError as error:
            self.errors.append(str(error))


class Signature(TypedDict):
    seen: int
    author: str


class Bench:
    """What the groups of actions work on. Pages use it through `Session`, and never take a step directly."""

    def __init__(self, tab: Tab, library: Library, runner: Runner) -> None:
        self.tab, self.library, self.store, self.runner = tab, library, library.store, runner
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

    def recall(self, name: str) -> str | None:
        """Something small that this workspace keeps."""
        return self.store.recall(self.own_key(name))

    def remember(self, name: str, value: str) -> None:
        """Outside the history, so Undo leaves it."""
        with self.tab.reporting():
            self.store.remember(self.own_key(name), value)

    def own_key(self, name: str) -> str:
        return f"{name}/{self.tab.workspace}"

    @property
    def signature(self) -> Signature:
        """What lets the store refuse a tab that is behind."""
        seen = self.workspace.revision if self.tab.seen is None else self.tab.seen
        return {"seen": seen, "author": self.tab.id}

    def arrive(self, workspace: Workspace) -> None:
        """At the state that this tab has just brought about."""
        self.workspace, self.tab.seen = workspace, workspace.revision

    def step(
        self,
        name: str,
        change: Callable[[Snapshot], Snapshot],
        *,
        dataset: str | None = None,
        called: str = "",
        remember: Mapping[str, str] = {},
    ) -> bool:
        """False if the store refuses it, and the tab's errors then say why.

        `change` is given the latest state, since a solve may have landed after the page was drawn.
        """
        with self.tab.reporting():
            workspace = self.store.workspaces.update(
                self.tab.workspace,
                change,
                step=name,
                dataset=dataset,
                name=called,
                remember=remember,
                **self.signature,
            )
            self.arrive(workspace)
            return True
        return False

    def adjust(self, name: str, change: Callable[[Settings], Settings]) -> bool:
        return self.step(name, lambda snapshot: replace(snapshot, settings=change(snapshot.settings)))

    def revise(
        self,
        name: str,
        dataset: Dataset,
        first: Callable[[Settings], Settings] = lambda settings: settings,
        remember: Mapping[str, str] = {},
    ) -> bool:
        """Replace the data. The settings are changed `first`, and then follow their rules to it."""
        text = dataset.to_json()
        return self.step(name, self.following(text, first), dataset=text, remember=remember)

    def following(
        self, text: str, first: Callable[[Settings], Settings] = lambda settings: settings
    ) -> Callable[[Snapshot], Snapshot]:
        """The change by which the settings follow their rules to the data that is about to be stored."""
        before, after = self.dataset.reading.problem, self.library.about_to_store(text).reading.problem

        def change(snapshot: Snapshot) -> Snapshot:
            settings = first(snapshot.settings)
            if before and after:
                settings = settings.carried_over(before, after)
            return replace(snapshot, settings=settings)

        return change


class Actions:
    """A group of things that a planner can do. Each gives False if it was refused."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench

    @property
    def _work(self) -> Work:
        """For actions that are offered only while there is a problem to work on."""
        work = self._bench.work
        assert work is not None
        return work
