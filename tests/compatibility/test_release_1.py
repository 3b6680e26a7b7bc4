"""What was stored, exported or written for release 1 works as it did. release_1/make.py made the files."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import pytest

from osa.files import Dataset, load, load_paths, write_workbook
from osa.planning.result import Result, Status
from osa.planning.scorer import score
from osa.store import Phase, Purpose, Store
from osa.store.database import FILE_NAME, FORMAT

OLD = Path(__file__).with_name("release_1")
CASES = json.loads((OLD / "expected.json").read_text())
PYTHON = {"env": os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}, "capture_output": True}


@pytest.fixture
def folder(tmp_path):
    shutil.copy(OLD / FILE_NAME, tmp_path)
    return tmp_path


def as_release_1_saw(now, then):
    """Only the fields that release 1 had."""
    if (
        isinstance(then, dict)
        and isinstance(now, dict)
        and ("id" in then or "kind" in then or "rooms" in then)
    ):
        return {key: as_release_1_saw(now[key], then[key]) for key in then}
    if isinstance(now, tuple | list):
        return [as_release_1_saw(item, then[0] if then else None) for item in now]
    return now


def assert_same_problem(problem, then):
    assert as_release_1_saw(asdict(problem), then) == then
    assert not any(entity.days or entity.choices or entity.part_of for entity in problem.entities)
    assert not any(room.cost for room in problem.rooms)
    assert all(constraint.limit is None for constraint in problem.constraints)


def opened(store, snapshot):
    problem = snapshot.settings.apply(Dataset.from_json(store.datasets.get(snapshot.dataset)).problem())
    return problem, {
        "plan": snapshot.plan,
        "penalty": snapshot.plan and score(problem, snapshot.plan).penalty,
    }


def format_of(folder):
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        return db.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("upgraded", [False, True])
@pytest.mark.parametrize("name", CASES)
def test_stored_work_opens_whole(folder, name, upgraded):
    store, then = Store(folder), CASES[name]
    if upgraded:
        store.remember("key", "value")
    (scenario,) = (saved for saved in store.scenarios.all() if saved.name == name)
    for snapshot in (store.workspaces.get(name).snapshot, store.scenarios.get(scenario.id)):
        problem, now = opened(store, snapshot)
        assert_same_problem(problem, then["problem"])
        assert now == {"plan": then["plan"], "penalty": then["penalty"]}
    steps = store.workspaces.history(name)
    assert [{"name": s.name} | opened(store, store.workspaces.step(s.id))[1] for s in steps] == then[
        "history"
    ]
    sweep = store.jobs.latest(name, Purpose.SWEEP)
    assert sweep.phase is Phase.DONE and sweep.attempt().result.plan
    assert format_of(folder) == (FORMAT if upgraded else 1)


@pytest.mark.parametrize("name", CASES)
def test_an_exported_workbook_opens_whole_and_stays_so_when_saved_again(name):
    then, first = CASES[name], load_paths([OLD / f"{name}.xlsx"])
    stored = Dataset.from_json(first.dataset.to_json())
    again = load([("plan.xlsx", write_workbook(stored, first.settings, Result(Status.FEASIBLE, first.plan)))])
    for loaded in (first, again):
        problem = loaded.settings.apply(loaded.dataset.problem())
        assert_same_problem(problem, then["problem"])
        assert loaded.plan == then["plan"]
        assert score(problem, loaded.plan).penalty == pytest.approx(then["penalty"])


def test_undo_goes_back_through_the_old_history(folder):
    store = Store(folder)
    before = store.workspaces.before("toilets")
    store.workspaces.update("toilets", lambda snapshot: snapshot, seen=0, author="tab")
    assert store.workspaces.before("toilets") == before
    assert before.plan == CASES["toilets"]["history"][1]["plan"]


def test_an_upgrade_that_is_cut_off_leaves_the_store_as_it_was(folder):
    program = """
import os, sys
from pathlib import Path
from osa.store.database import Database
with Database(Path(sys.argv[1])).writing() as db:
    db.execute("PRAGMA cache_size = 1")  # So that the file itself is written before the end.
    db.execute("UPDATE workspaces SET snapshot = zeroblob(100000)")
    os._exit(9)
"""
    before = (folder / FILE_NAME).read_bytes()
    assert subprocess.run([sys.executable, "-c", program, folder], **PYTHON).returncode == 9
    assert (folder / FILE_NAME).read_bytes() != before
    assert Store(folder).workspaces.get("toilets").snapshot.plan == CASES["toilets"]["plan"]
    assert (folder / FILE_NAME).read_bytes() == before


def test_a_script_for_release_1_runs_unchanged(tmp_path):
    done = subprocess.run([sys.executable, OLD / "script.py", tmp_path], text=True, **PYTHON)
    assert done.returncode == 0, done.stderr
