"""The only place where the compatibility tests reach past what `osa` exports, into the store and the files.

When those change, change this file, and leave the tests and their expected values alone.
"""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from osa.files import Dataset, load, write_workbook
from osa.planning.result import Result, Status
from osa.store import Phase, Purpose, Store
from osa.store.database import FILE_NAME, FORMAT
from osa.ui.constraints.draft import Draft

__all__ = ["CUT_OFF_WRITE", "FORMAT", "OldStore", "exported_again", "from_workbook", "run_python"]


class OldStore:
    """A copy of an earlier release's store, as today's code opens it."""

    def __init__(self, release, folder):
        shutil.copy(release / FILE_NAME, folder)
        self.path, self._store = folder / FILE_NAME, Store(folder)

    @property
    def format(self):
        with closing(sqlite3.connect(self.path)) as db:
            return db.execute("PRAGMA user_version").fetchone()[0]

    def write_something(self, name):
        """The first write upgrades a store."""
        self._store.workspaces.update(
            name, lambda snapshot: snapshot, seen=self._store.workspaces.get(name).revision, author="tab"
        )

    def now(self, name):
        return self._store.workspaces.get(name).snapshot

    def scenario(self, name):
        (saved,) = (each for each in self._store.scenarios.all() if each.name == name)
        return self._store.scenarios.get(saved.id)

    def history(self, name):
        """Each step's name and snapshot, latest first."""
        workspaces = self._store.workspaces
        steps = workspaces.history(name)
        # What an old release had not yet put in its history is now a step too.
        listed = (step for step in steps if not (step.present and step.name == "Changes not yet solved"))
        return [(step.name, workspaces.step(step.id)) for step in listed]

    def before(self, name):
        """The snapshot that Undo goes back to. Redo must then return to the present one."""
        workspaces, now = self._store.workspaces, self.now(name)
        assert workspaces.undo(name, seen=workspaces.get(name).revision, author="tab")
        before = self.now(name)
        assert workspaces.redo(name, seen=0, author="tab") and self.now(name) == now
        return before

    def problem(self, held):
        """That of a snapshot or an attempt, with its settings applied."""
        return held.settings.apply(Dataset.from_json(self._store.datasets.get(held.dataset)).problem())

    def attempts(self, snapshot):
        named = {"planned": snapshot.planned, "previous": snapshot.previous, "failed": snapshot.failed}
        return {name: attempt for name, attempt in named.items() if attempt}

    def job(self, name, purpose):
        """A finished job's title, the labels of its points, its attempts and its lines of spare space."""
        job = self._store.jobs.latest(name, Purpose(purpose))
        assert job.phase is Phase.DONE
        attempts = [job.attempt(index) for index in range(len(job.results))]
        labels = [point.label for point in getattr(job.task, "points", ())]
        return job.task.title, labels, attempts, job.savings and job.savings.lines

    def seconds(self, name):
        return int(self._store.recall(f"seconds/{name}"))

    def draft(self, name):
        """The rule that was being written, and the rule that it will replace."""
        draft = Draft.from_json(self._store.recall(f"draft/{name}"))
        problem = self.problem(self.now(name))
        (replaced,) = (c for c in problem.constraints if c.key == draft.replaces)
        return draft.rule(problem), replaced

    def upload(self, files):
        """The problem of new files, read with the choices that the store remembers."""
        return load(files, recall=self._store.recall).dataset.problem()


def from_workbook(content):
    """Its problem and its plan."""
    loaded = load([("plan.xlsx", content)])
    return loaded.settings.apply(loaded.dataset.problem()), loaded.plan


def exported_again(content):
    """The workbook after it has been opened, stored and exported."""
    loaded = load([("plan.xlsx", content)])
    stored = Dataset.from_json(loaded.dataset.to_json())
    return write_workbook(stored, loaded.settings, Result(Status.FEASIBLE, loaded.plan))


def run_python(*arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)


CUT_OFF_WRITE = """
import os, sys
from pathlib import Path
from osa.store.database import Database
with Database(Path(sys.argv[1])).writing() as db:
    db.execute("PRAGMA cache_size = 1")  # So that the file itself is written before the end.
    db.execute("UPDATE workspaces SET snapshot = zeroblob(100000)")
    os._exit(9)
"""
"""A program that dies while it upgrades the store in a folder."""
