"""What each browser is working on, and the short history that lets it go back."""

import sqlite3
import time
from collections.abc import Callable
from dataclasses import replace

from osa.store import codec, datasets
from osa.store.database import Database, StoreError
from osa.store.records import Purpose, Saved, Snapshot, Workspace

HISTORY_LENGTH = 30


class ChangedElsewhere(StoreError):
    def __init__(self) -> None:
        super().__init__(
            "This work was changed in another tab, so your last change was not made. "
            "The page now shows the latest: make the change again if you still want it."
        )


class Workspaces:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, id: str) -> Workspace:
        """A workspace that has never been saved is empty."""
        with self._database.reading() as db:
            return self.read(db, id)

    def update(
        self,
        id: str,
        change: Callable[[Snapshot], Snapshot],
        *,
        seen: int,
        author: str,
        dataset: str | None = None,
        name: str = "",
        step: str = "",
    ) -> Workspace:
        """Change a workspace, unless another author has done so since the revision that this one saw.

        `dataset` is JSON text that replaces the data. With `step`, the change joins the history
        under that name, and so does what it replaces.
        """
        with self._database.writing() as db:
            old = self.read(db, id)
            if old.revision != seen and old.author != author:
                raise ChangedElsewhere
            snapshot = change(old.snapshot)
            if dataset is not None:
                snapshot = replace(snapshot, dataset=datasets.put(db, dataset))
            new = Workspace(id, snapshot, old.revision + 1, author)
            self.write(db, new, name)
            if step:
                self.record(db, id, "Changes not yet solved", old.snapshot, unless_repeat=True)
                self.record(db, id, step, snapshot)
            if snapshot != old.snapshot:
                abandon(db, id, Purpose.TRIAL)
            if (snapshot.dataset, snapshot.planned) != (old.snapshot.dataset, old.snapshot.planned):
                abandon(db, id, Purpose.SOLVE)
            if snapshot.dataset != old.snapshot.dataset:
                abandon(db, id, Purpose.SWEEP)
                abandon(db, id, Purpose.SAVINGS)
            datasets.drop_unused(db)
        return new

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

    def history(self, id: str) -> list[Saved]:
        """Latest first."""
        with self._database.reading() as db:
            rows = db.execute(
                "SELECT id, name, time FROM history WHERE workspace = ? ORDER BY id DESC", (id,)
            )
            return [Saved(str(row["id"]), row["name"], row["time"]) for row in rows]

    def step(self, id: str) -> Snapshot:
        with self._database.reading() as db, self._database.decoding():
            row = db.execute("SELECT dataset, snapshot FROM history WHERE id = ?", (id,)).fetchone()
            if row is None:
                raise StoreError("That step is no longer in the history.")
            return codec.load_snapshot(*row)

    def before(self, id: str) -> Snapshot | None:
        """The step before the workspace first became what it is, so that undoing twice goes back two."""
        with self._database.reading() as db, self._database.decoding():
            row = db.execute(
                """SELECT dataset, snapshot FROM history WHERE workspace = :id AND id < (
                    SELECT coalesce(min(h.id), 9e18)
                    FROM history h JOIN workspaces w USING (dataset, snapshot)
                    WHERE h.workspace = :id AND w.id = :id)
                ORDER BY id DESC LIMIT 1""",
                {"id": id},
            ).fetchone()
            return codec.load_snapshot(*row) if row else None

    # The rest work inside a caller's transaction, so that a job ends and delivers its plan as one.

    def read(self, db: sqlite3.Connection, id: str) -> Workspace:
        row = db.execute("SELECT * FROM workspaces WHERE id = ?", (id,)).fetchone()
        if row is None:
            return Workspace(id)
        with self._database.decoding():
            snapshot = codec.load_snapshot(row["dataset"], row["snapshot"])
        return Workspace(id, snapshot, row["revision"], row["author"])

    def write(self, db: sqlite3.Connection, workspace: Workspace, name: str = "") -> None:
        db.execute(
            """INSERT INTO workspaces VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET
                name = coalesce(nullif(excluded.name, ''), name), time = excluded.time,
                dataset = excluded.dataset, snapshot = excluded.snapshot,
                revision = excluded.revision, author = excluded.author""",
            (
                workspace.id,
                name,
                time.time(),
                workspace.snapshot.dataset or None,
                codec.dump_snapshot(workspace.snapshot),
                workspace.revision,
                workspace.author,
            ),
        )

    def record(
        self, db: sqlite3.Connection, id: str, name: str, snapshot: Snapshot, *, unless_repeat: bool = False
    ) -> None:
        if not snapshot.dataset:
            return
        text = codec.dump_snapshot(snapshot)
        latest = "SELECT dataset, snapshot FROM history WHERE workspace = ? ORDER BY id DESC LIMIT 1"
        if unless_repeat and tuple(db.execute(latest, (id,)).fetchone() or ()) == (snapshot.dataset, text):
            return
        db.execute(
            "INSERT INTO history VALUES (NULL, ?, ?, ?, ?, ?)",
            (name, time.time(), snapshot.dataset, text, id),
        )
        db.execute(
            """DELETE FROM history WHERE id IN (
                SELECT id FROM history WHERE workspace = ? ORDER BY id DESC LIMIT -1 OFFSET ?)""",
            (id, HISTORY_LENGTH),
        )


def abandon(db: sqlite3.Connection, workspace: str, purpose: Purpose) -> None:
    """Stop a job whose question is out of date, so that it cannot overwrite what the planner has chosen."""
    query = "UPDATE jobs SET stopping = 1, wanted = 0 WHERE workspace = ? AND purpose = ? AND wanted"
    db.execute(query, (workspace, purpose))
