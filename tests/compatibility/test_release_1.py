"""What was stored, exported or written for release 1 works as it did. release_1/make.py made the files."""

import json
from pathlib import Path

import pytest
from old_work import CUT_OFF_WRITE, FORMAT, OldStore, exported_again, from_workbook, run_python

from osa import score

OLD = Path(__file__).with_name("release_1")
CASES = json.loads((OLD / "expected.json").read_text())


@pytest.fixture
def store(tmp_path):
    return OldStore(OLD, tmp_path)


def as_release_1_saw(now, then):
    """Only the fields that release 1 had."""
    if isinstance(then, dict) and then.keys() & {"id", "kind", "rooms"}:
        return {field: as_release_1_saw(getattr(now, field), then[field]) for field in then}
    if isinstance(now, tuple | list):
        return [as_release_1_saw(item, then[0] if then else None) for item in now]
    return now


def assert_same_problem(problem, then):
    assert as_release_1_saw(problem, then) == then
    assert not any(entity.days or entity.choices or entity.part_of for entity in problem.entities)
    assert not any(room.cost for room in problem.rooms)
    assert all(constraint.limit is None for constraint in problem.constraints)


def planned(store, snapshot):
    plan = snapshot.plan
    return {"plan": plan, "penalty": plan and score(store.problem(snapshot), plan).penalty}


@pytest.mark.parametrize("upgraded", [False, True])
@pytest.mark.parametrize("name", CASES)
def test_stored_work_opens_whole(store, name, upgraded):
    then = CASES[name]
    if upgraded:
        store.write_something(name)
    for snapshot in (store.now(name), store.scenario(name)):
        assert_same_problem(store.problem(snapshot), then["problem"])
        assert planned(store, snapshot) == {"plan": then["plan"], "penalty": then["penalty"]}
    history = [{"name": step} | planned(store, snapshot) for step, snapshot in store.history(name)]
    assert history == then["history"]
    _, _, (attempt,), _ = store.job(name, "sweep")
    assert attempt.result.plan
    assert store.format == (FORMAT if upgraded else 1)


@pytest.mark.parametrize("name", CASES)
def test_an_exported_workbook_opens_whole_and_stays_so_when_saved_again(name):
    then, old = CASES[name], (OLD / f"{name}.xlsx").read_bytes()
    for workbook in (old, exported_again(old)):
        problem, plan = from_workbook(workbook)
        assert_same_problem(problem, then["problem"])
        assert plan == then["plan"]
        assert score(problem, plan).penalty == pytest.approx(then["penalty"])


def test_undo_goes_back_through_the_old_history(store):
    before = store.before("toilets")
    store.write_something("toilets")
    assert store.before("toilets") == before
    assert before.plan == CASES["toilets"]["history"][1]["plan"]


def test_an_upgrade_that_is_cut_off_leaves_the_store_as_it_was(store):
    before = store.path.read_bytes()
    assert run_python("-c", CUT_OFF_WRITE, store.path.parent).returncode == 9
    assert store.path.read_bytes() != before
    assert store.now("toilets").plan == CASES["toilets"]["plan"]
    assert store.path.read_bytes() == before


def test_a_script_for_release_1_runs_unchanged(tmp_path):
    done = run_python(OLD / "script.py", tmp_path)
    assert done.returncode == 0, done.stderr
