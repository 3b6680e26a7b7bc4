"""What was stored, exported or written for release 2 works as it did. release_2/make.py made the files."""

import json
from pathlib import Path

import pytest
from file_makers import never_guessing
from old_work import FORMAT, OldStore, exported_again, from_workbook, run_python
from release_2.posed import plain, posed, rule_rows

from osa import score

OLD = Path(__file__).with_name("release_2")
CASES = json.loads((OLD / "expected.json").read_text())
SPARE_SPACE = "scope title floors area desks cost people verdict reason changes moving overfull broken"


@pytest.fixture
def store(tmp_path):
    return OldStore(OLD, tmp_path)


def assert_work(problem, plan, case, then):
    assert posed(problem) == case["problems"][then["problem"]]
    assert plan == then["plan"]
    assert (plan and score(problem, plan).penalty) == pytest.approx(then["penalty"], abs=1e-5)


def assert_attempt(store, attempt, case, then):
    result, why = attempt.result, attempt.result.explanation
    assert_work(store.problem(attempt), result.plan, case, then)
    assert plain([result.status, result.bound, attempt.by_hand]) == [
        then["status"],
        then["bound"],
        then["by_hand"],
    ]
    explained = why and [
        rule_rows(why.conflict),
        why.minimal,
        rule_rows(why.soften),
        why.cheapest,
        why.witness,
    ]
    assert explained == then["explanation"]


def assert_snapshot(store, snapshot, case, then):
    assert_work(store.problem(snapshot), snapshot.plan, case, then)
    attempts = store.attempts(snapshot)
    assert attempts.keys() == then.keys() & {"planned", "previous", "failed"}
    for name, attempt in attempts.items():
        assert_attempt(store, attempt, case, then[name])


@pytest.mark.parametrize("name", CASES)
def test_stored_work_opens_whole_before_and_after_the_first_write(store, name):
    case = CASES[name]
    assert_snapshot(store, store.now(name), case, case["now"])
    assert store.format == 2
    store.write_something(name)
    assert store.format == FORMAT
    assert_snapshot(store, store.now(name), case, case["now"])
    assert_snapshot(store, store.scenario(name), case, case["now"])
    for (step, snapshot), (old_step, then) in zip(store.history(name), case["history"], strict=True):
        assert step == old_step
        assert_snapshot(store, snapshot, case, then)


@pytest.mark.parametrize(("name", "purpose"), [(name, job) for name in CASES for job in CASES[name]["jobs"]])
def test_what_ifs_sweeps_and_spare_space_are_kept(store, name, purpose):
    then = CASES[name]["jobs"][purpose]
    title, labels, attempts, lines = store.job(name, purpose)
    assert title == then["title"]
    if purpose == "savings":
        assert (
            plain([[getattr(line, field) for field in SPARE_SPACE.split()] for line in lines])
            == then["lines"]
        )
        return
    assert labels == then["labels"]
    for attempt, old in zip(attempts, then["attempts"], strict=True):
        assert_attempt(store, attempt, CASES[name], old)


@pytest.mark.parametrize("name", [name for name in CASES if "workbook" in CASES[name]])
def test_an_exported_workbook_opens_whole_and_stays_so_when_saved_again(name):
    case, old = CASES[name], (OLD / f"{name}.xlsx").read_bytes()
    with never_guessing():
        for workbook in (old, exported_again(old)):
            assert_work(*from_workbook(workbook), case, case["workbook"])


def test_undo_goes_back_through_the_old_history(store):
    case = CASES["switches"]
    (latest, _), (_, earlier), *_ = case["history"]
    assert latest == "Moved Cy by hand"
    assert_snapshot(store, store.before("switches"), case, earlier)


def test_the_time_limit_and_a_draft_rule_are_kept(store):
    assert store.seconds("typed-rules") == CASES["typed-rules"]["seconds"]
    assert rule_rows(store.draft("typed-rules")) == CASES["typed-rules"]["draft"]


def test_chosen_columns_are_remembered_for_the_next_files(store):
    case = CASES["chosen-columns"]
    problem = store.upload([(name, text.encode()) for name, text in case["next_files"].items()])
    assert [room.area for room in problem.rooms] == [24, 16, 21]


def test_a_script_for_release_2_runs_unchanged(tmp_path):
    done = run_python(OLD / "script.py", tmp_path)
    assert done.returncode == 0, done.stderr
