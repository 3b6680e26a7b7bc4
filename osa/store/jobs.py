"""The queue of solves, each with its best results so far."""

import sqlite3
import time

from osa.analysis.spare_space import Savings
from osa.store import codec
from osa.store.database import Database
from osa.store.records import ACTIVE, Found, Job, Phase, Purpose, SolveTask, Task
from osa.store.workspaces import Workspaces


class Jobs:
    """A job's owner is the server that will run it."""

    def __init__(self, database: Database, workspaces: Workspaces) -> None:
        self._database = database
        self._workspaces = workspaces

    def add(self, workspace: str, task: Task, owner: str) -> int:
        """Queue a task. It supersedes the workspace's earlier one of the same purpose."""
        with self._database.writing() as db:
            db.execute(
                f"DELETE FROM jobs WHERE workspace = ? AND purpose = ? AND NOT {ACTIVE}",
                (workspace, task.purpose),
            )
            _stop(db, workspace)
            _discard(db, workspace, Purpose.TRIAL)
            db.execute("UPDATE jobs SET note = '' WHERE workspace = ? AND NOT wanted", (workspace,))
            results = codec.dump_found([None] * len(task.posed))
            row = db.execute(
                """INSERT INTO jobs (workspace, dataset, owner, purpose, phase, task, results)
                    VALUES (?, ?, ?, ?, ?, ?, ?) RETURNING id""",
                (workspace, task.dataset, owner, task.purpose, Phase.WAITING, codec.dump_task(task), results),
            ).fetchone()
            return int(row["id"])

    def get(self, id: int) -> Job | None:
        return self._first("id = ?", id)

    def active(self, workspace: str) -> Job | None:
        return self._first(f"workspace = ? AND wanted AND {ACTIVE} ORDER BY id DESC", workspace)

    def latest(self, workspace: str, purpose: Purpose) -> Job | None:
        """Nothing if it was discarded, or stopped by a change."""
        job = "SELECT max(id) FROM jobs WHERE workspace = ? AND purpose = ?"
        return self._first(f"id = ({job}) AND wanted", workspace, purpose)

    def overtaken(self, workspace: str) -> tuple[Purpose, str] | None:
        """The sort of job that the last step stopped, if it stopped one, and that step's name."""
        with self._database.reading() as db:
            query = "SELECT purpose, note FROM jobs WHERE workspace = ? AND NOT wanted AND note != ''"
            row = db.execute(query, (workspace,)).fetchone()
        return None if row is None else (Purpose(row["purpose"]), row["note"])

    def ahead_of(self, id: int) -> int:
        with self._database.reading() as db:
            query = f"""SELECT count(*) FROM jobs WHERE {ACTIVE} AND NOT stopping AND id < :id
                AND owner = (SELECT owner FROM jobs WHERE id = :id)"""
            return int(db.execute(query, {"id": id}).fetchone()[0])

    def owners(self) -> dict[int, str]:
        """Of the jobs that have not ended."""
        with self._database.reading() as db:
            return dict(db.execute(f"SELECT id, owner FROM jobs WHERE {ACTIVE} ORDER BY id").fetchall())

    def stop(self, workspace: str) -> None:
        with self._database.writing() as db:
            _stop(db, workspace)

    def discard(self, workspace: str, *purposes: Purpose) -> None:
        with self._database.writing() as db:
            for purpose in purposes:
                _discard(db, workspace, purpose)

    def should_stop(self, id: int) -> bool:
        with self._database.reading() as db:
            query = f"SELECT 1 FROM jobs WHERE id = ? AND {ACTIVE} AND NOT stopping"
            return db.execute(query, (id,)).fetchone() is None

    def next_for(self, owner: str) -> Job | None:
        return self._first(f"owner = ? AND {ACTIVE} ORDER BY id", owner)

    def begin(self, id: int) -> None:
        with self._database.writing() as db:
            query = f"UPDATE jobs SET phase = ?, started = ? WHERE id = ? AND {ACTIVE}"
            db.execute(query, (Phase.RUNNING, time.time(), id))

    def report(self, id: int, found: Found) -> None:
        with self._database.writing() as db:
            query = f"UPDATE jobs SET results = ? WHERE id = ? AND {ACTIVE}"
            db.execute(query, (codec.dump_found(found), id))

    def finish(self, id: int, phase: Phase, note: str = "") -> None:
        """End a job, however it went. A solve's best result joins the history and becomes the plan."""
        with self._database.writing() as db:
            row = db.execute(f"SELECT * FROM jobs WHERE id = ? AND {ACTIVE}", (id,)).fetchone()
            if row is None:
                return
            note = note if row["wanted"] else row["note"]
            db.execute("UPDATE jobs SET phase = ?, note = ? WHERE id = ?", (phase, note, id))
            job = self._job(row)
            if isinstance(job.task, SolveTask) and (attempt := job.attempt()):
                self._workspaces.deliver(db, job.workspace, job.task, attempt, bool(row["wanted"]))

    def _first(self, where: str, *values: object) -> Job | None:
        with self._database.reading() as db:
            row = db.execute(f"SELECT * FROM jobs WHERE {where} LIMIT 1", values).fetchone()
        return None if row is None else self._job(row)

    def _job(self, row: sqlite3.Row) -> Job:
        with self._database.decoding():
            task, found = codec.load_task(row["task"]), codec.load_found(row["results"])
            phase = Phase(row["phase"])
        return Job(
            row["id"],
            row["workspace"],
            task,
            phase,
            (None,) if isinstance(found, Savings) else tuple(found),
            row["started"],
            bool(row["stopping"]),
            row["note"],
            found if isinstance(found, Savings) else None,
        )


def _discard(db: sqlite3.Connection, workspace: str, purpose: Purpose) -> None:
    query = "UPDATE jobs SET stopping = 1, wanted = 0, note = '' WHERE workspace = ? AND purpose = ?"
    db.execute(query, (workspace, purpose))


def _stop(db: sqlite3.Connection, workspace: str) -> None:
    """A waiting job ends here and now. A running one is ended by its owner."""
    db.execute(
        "UPDATE jobs SET phase = ? WHERE workspace = ? AND phase = ?",
        (Phase.STOPPED, workspace, Phase.WAITING),
    )
    db.execute(f"UPDATE jobs SET stopping = 1 WHERE workspace = ? AND {ACTIVE}", (workspace,))
