"""What each browser is working on. It changes only by named steps, which can be undone."""

import sqlite3
import time
from collections.abc import Callable, Mapping
from dataclasses import replace

from osa.store import codec, datasets, memory
from osa.store.database import Database, StoreError
from osa.store.history import History, state_at
from osa.store.records import ACTIVE, Attempt, Purpose, Saved, Snapshot, SolveTask, Step, Workspace


class ChangedElsewhere(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "This work was changed in another tab, so your last change was not made. "
            "The page now shows the latest: make the change again if you still want it."
        )


class Workspaces:
    """A change is refused if another `author` has made one since the revision that this one has `seen`."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, id: str) -> Workspace:
        """A workspace that has never been saved is empty."""
        with self._database.reading() as db:
            return self._read(db, id)

    def update(
        self,
        id: str,
        change: Callable[[Snapshot], Snapshot],
        *,
        seen: int,
        author: str,
        dataset: str | None = None,
        name: str = "",
        step: str = "Changed the work",
        remember: Mapping[str, str] = {},
    ) -> Workspace:
        """Take a step, unless it would change nothing.

        `dataset` is JSON text that replaces the data. Undo takes back what the step is to `remember` too.
        """
        with self._database.writing() as db:
            old = self._as_seen(db, id, seen, author)
            snapshot = change(old.snapshot)
            if dataset is not None:
                snapshot = replace(snapshot, dataset=datasets.put(db, dataset))
            new = Workspace(id, snapshot, old.revision + 1, author, name or old.name)
            return self._step(db, step, old, new, remember, len(dataset or ""))

    def go_back(self, id: str, to: str, *, seen: int, author: str, step: str) -> Workspace:
        """Take a step to the state of an earlier one."""
        with self._database.writing() as db:
            old = self._as_seen(db, id, seen, author)
            new = self._as_at(db, old, int(to), author)
            return self._step(db, step, old, new, History(db, id).memory_at(int(to)))

    def undo(self, id: str, *, seen: int, author: str) -> Step | None:
        """Gives the step that was taken back, if there was one."""
        with self._database.writing() as db:
            old, history = self._as_seen(db, id, seen, author), History(db, id)
            if (step := history.to_undo) and history.before:
                self._travel(db, history, old, history.before, author, "Undo")
            return step

    def redo(self, id: str, *, seen: int, author: str) -> Step | None:
        with self._database.writing() as db:
            old, history = self._as_seen(db, id, seen, author), History(db, id)
            if step := history.to_redo:
                self._travel(db, history, old, int(step.id), author, "Redo")
            return step

    def history(self, id: str) -> list[Step]:
        """Latest first."""
        with self._database.reading() as db:
            return History(db, id).steps()

    def undo_and_redo(self, id: str) -> tuple[Step | None, Step | None]:
        """The steps that they would take back, and take again."""
        with self._database.reading() as db:
            history = History(db, id)
            return history.to_undo, history.to_redo

    def step(self, id: str) -> Snapshot:
        with self._database.reading() as db, self._database.decoding():
            return state_at(db, int(id))[0]

    def recent(self) -> list[Saved]:
        with self._database.reading() as db:
            rows = db.execute(
                "SELECT id, name, time FROM workspaces WHERE dataset IS NOT NULL ORDER BY time DESC"
            )
            return [Saved(*row) for row in rows]

    def delete(self, id: str) -> None:
        with self._database.writing() as db:
            db.execute("DELETE FROM workspaces WHERE id = ?", (id,))
            datasets.drop_unused(db)

    def deliver(
        self, db: sqlite3.Connection, id: str, task: SolveTask, attempt: Attempt, wanted: bool
    ) -> None:
        """A solve's result, in the transaction that ends its job. Unless `wanted`, it is only history."""
        old, history = self._read(db, id), History(db, id)
        if wanted:
            new = replace(old, snapshot=old.snapshot.after(attempt))
            _write(db, new)
            if task.completes and task.completes == str(history.present):
                history.amend(new.snapshot)
            else:
                history.add(task.title, new, {})
        elif attempt.result.plan:
            aside = Snapshot(attempt.dataset, attempt.settings).after(attempt)
            history.add_aside("A solve that was stopped by a change", replace(old, snapshot=aside))
        datasets.drop_unused(db)

    def _step(
        self,
        db: sqlite3.Connection,
        name: str,
        old: Workspace,
        new: Workspace,
        remember: Mapping[str, str | None],
        size: int = 0,
    ) -> Workspace:
        remembered = {key: (memory.recall(db, key), value) for key, value in remember.items()}
        if new.snapshot == old.snapshot and all(was == now for was, now in remembered.values()):
            return old
        for key, value in remember.items():
            memory.remember(db, key, value)
        _write(db, new)
        History(db, new.id).add(name, new, remembered, size)
        _stop_jobs(db, new.id, _overtaken(old.snapshot, new.snapshot), name)
        datasets.drop_unused(db)
        return new

    def _travel(
        self, db: sqlite3.Connection, history: History, old: Workspace, to: int, author: str, how: str
    ) -> None:
        new = self._as_at(db, old, to, author)
        for key, value in history.memory_at(to).items():
            memory.remember(db, key, value)
        _write(db, new)
        history.stand_at(to)
        # A solve that landed now would bring back a part of what was just taken away.
        _stop_jobs(db, old.id, {Purpose.SOLVE, *_overtaken(old.snapshot, new.snapshot)}, how)

    def _as_at(self, db: sqlite3.Connection, old: Workspace, step: int, author: str) -> Workspace:
        with self._database.decoding():
            snapshot, name = state_at(db, step)
        return Workspace(old.id, snapshot, old.revision + 1, author, name)

    def _as_seen(self, db: sqlite3.Connection, id: str, seen: int, author: str) -> Workspace:
        workspace = self._read(db, id)
        if workspace.revision != seen and workspace.author != author:
            raise ChangedElsewhere
        return workspace

    def _read(self, db: sqlite3.Connection, id: str) -> Workspace:
        row = db.execute("SELECT * FROM workspaces WHERE id = ?", (id,)).fetchone()
        if row is None:
            return Workspace(id)
        with self._database.decoding():
            snapshot = codec.load_snapshot(row["dataset"], row["snapshot"])
        return Workspace(id, snapshot, row["revision"], row["author"], row["name"])


def _write(db: sqlite3.Connection, workspace: Workspace) -> None:
    snapshot = workspace.snapshot
    db.execute(
        """INSERT INTO workspaces VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET
            name = excluded.name, time = excluded.time, dataset = excluded.dataset,
            snapshot = excluded.snapshot, revision = excluded.revision, author = excluded.author""",
        (
            workspace.id,
            workspace.name,
            time.time(),
            snapshot.dataset or None,
            codec.dump_snapshot(snapshot),
            workspace.revision,
            workspace.author,
        ),
    )


def _overtaken(old: Snapshot, new: Snapshot) -> set[Purpose]:
    """The sorts of job that are not worth finishing after this change."""
    if new.dataset != old.dataset:
        return set(Purpose)
    return {Purpose.TRIAL, Purpose.SOLVE} if new.planned != old.planned else {Purpose.TRIAL}


def _stop_jobs(db: sqlite3.Connection, workspace: str, purposes: set[Purpose], cause: str) -> None:
    """So that none overwrites what the planner has chosen. The cause is noted until the next step."""
    db.execute("UPDATE jobs SET note = '' WHERE workspace = ? AND NOT wanted AND note != ''", (workspace,))
    db.executemany(
        f"""UPDATE jobs SET stopping = 1, wanted = 0, note = ?
            WHERE workspace = ? AND purpose = ? AND wanted AND {ACTIVE}""",
        [(cause, workspace, purpose) for purpose in purposes],
    )
