"""A workspace's steps, inside a caller's transaction.

Each step holds the state that it led to, and points at the step that it followed. Undo goes to that
parent, and Redo to the latest child, so what was undone stays in the history whatever is done next.
"""

import json
import sqlite3
import time
from collections.abc import Iterator, Mapping
from typing import TypeAlias

from osa.store import codec, datasets, memory
from osa.store.database import StoreError
from osa.store.records import Snapshot, Step, Workspace

MOST_STEPS, FEWEST_STEPS = 200, 30
MOST_BYTES = 200_000_000
"""Each edit of a campus's tables keeps megabytes, so there the history is shorter."""

Remembered: TypeAlias = Mapping[str, tuple[str | None, str | None]]
"""What a step changed in the store's memory: by key, the value before and after."""


class History:
    def __init__(self, db: sqlite3.Connection, workspace: str) -> None:
        self._db, self._workspace = db, workspace
        query = """SELECT id, parent, present, name, time, dataset, memory FROM steps
            WHERE workspace = ? ORDER BY id DESC"""
        self._rows = {row["id"]: row for row in db.execute(query, (workspace,))}
        self.present: int | None = next((id for id, row in self._rows.items() if row["present"]), None)
        self._trail = set(self._back_from(self.present))

    def steps(self) -> list[Step]:
        """Latest first, without the emptiness that work begins with."""
        return [self._step(id) for id, row in self._rows.items() if row["dataset"] or row["parent"]]

    @property
    def before(self) -> int | None:
        return None if self.present is None else self._rows[self.present]["parent"]

    @property
    def to_undo(self) -> Step | None:
        return self._step(self.present) if self.present and self.before else None

    @property
    def to_redo(self) -> Step | None:
        following = (id for id, row in self._rows.items() if self.present and row["parent"] == self.present)
        return next(map(self._step, following), None)

    def add(self, name: str, workspace: Workspace, remembered: Remembered, size: int = 0) -> int:
        """A step after the present one, which it then is. `size` is that of the data that it brought."""
        if self.present is None:
            self.present = self._insert("", Workspace(workspace.id), None, {}, 0)
        id = self._insert(name, workspace, self.present, remembered, size)
        self.stand_at(id)
        self._trim()
        return id

    def add_aside(self, name: str, workspace: Workspace) -> None:
        """A state that can be gone back to, though Undo and Redo pass it by."""
        self._insert(name, workspace, None, {}, 0)
        self._trim()

    def amend(self, snapshot: Snapshot) -> None:
        """Let the present step end with these plans."""
        plans, size = self._put_plans(snapshot)
        query = "UPDATE steps SET plans = ?, size = size + ? WHERE id = ?"
        self._db.execute(query, (plans, size, self.present))

    def stand_at(self, id: int) -> None:
        self._db.execute("UPDATE steps SET present = 0 WHERE workspace = ? AND present", (self._workspace,))
        self._db.execute("UPDATE steps SET present = 1 WHERE id = ?", (id,))

    def memory_at(self, id: int) -> dict[str, str | None]:
        """What must be remembered or forgotten to be as at that step.

        The memory is shared, so what other work has since changed is left as it is.
        """
        there = list(self._back_from(id))
        undone = (step for step in self._back_from(self.present) if step not in there)
        redone = (step for step in reversed(there) if step not in self._trail)
        changes = [(key, new, old) for step in undone for key, (old, new) in self._remembered(step).items()]
        changes += [(key, old, new) for step in redone for key, (old, new) in self._remembered(step).items()]
        values: dict[str, str | None] = {}
        for key, expected, wanted in changes:
            if values.get(key, memory.recall(self._db, key)) == expected:
                values[key] = wanted
        return values

    def _remembered(self, id: int) -> Remembered:
        return {key: (old, new) for key, (old, new) in json.loads(self._rows[id]["memory"]).items()}

    def _back_from(self, id: int | None) -> Iterator[int]:
        while id in self._rows:
            assert id is not None
            yield id
            id = self._rows[id]["parent"]

    def _step(self, id: int) -> Step:
        row = self._rows[id]
        undone = row["parent"] is not None and id not in self._trail
        return Step(str(id), row["name"], row["time"], id == self.present, undone)

    def _insert(
        self, name: str, workspace: Workspace, parent: int | None, remembered: Remembered, size: int
    ) -> int:
        snapshot = workspace.snapshot
        plans, size_of_plans = self._put_plans(snapshot)
        rest = codec.dump_without_plans(snapshot)
        size += size_of_plans + len(rest)
        about = (self._workspace, parent, name, time.time(), workspace.name, size, json.dumps(remembered))
        query = "INSERT INTO steps VALUES (NULL, ?, ?, 0, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id"
        return int(self._db.execute(query, (*about, snapshot.dataset or None, plans, rest)).fetchone()[0])

    def _put_plans(self, snapshot: Snapshot) -> tuple[str, int]:
        """Kept once for all the steps that leave them alone. Gives their key, and the bytes added."""
        text = codec.dump_plans(snapshot)
        key = datasets.key_of(text)
        is_new = self._db.execute("INSERT OR IGNORE INTO plans VALUES (?, ?)", (key, text)).rowcount
        return key, len(text) if is_new else 0

    def _trim(self) -> None:
        self._db.execute(
            """DELETE FROM steps WHERE NOT present AND id IN (
                SELECT id FROM (
                    SELECT id, count(*) OVER later AS place, sum(size) OVER later AS bytes FROM steps
                    WHERE workspace = ? WINDOW later AS (ORDER BY id DESC))
                WHERE place > ? OR (place > ? AND bytes > ?))""",
            (self._workspace, MOST_STEPS, FEWEST_STEPS, MOST_BYTES),
        )


def state_at(db: sqlite3.Connection, step: int) -> tuple[Snapshot, str]:
    """The snapshot that a step led to, and what its workspace was called then."""
    query = """SELECT dataset, snapshot, json, workspace_name
        FROM steps LEFT JOIN plans ON plans.key = steps.plans WHERE id = ?"""
    if (row := db.execute(query, (step,)).fetchone()) is None:
        raise StoreError("That step is no longer in the history.")
    return codec.load_snapshot(row["dataset"], row["snapshot"], row["json"]), row["workspace_name"]
