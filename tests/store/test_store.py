"""Workspaces, history, scenarios and jobs, on a real SQLite file."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from osa.analysis.sweeps import Point
from osa.planning.result import Explanation, Result, Status
from osa.planning.settings import Settings
from osa.rules.rule import Constraint, Mode
from osa.store import (
    Attempt,
    ChangedElsewhere,
    Phase,
    Purpose,
    Snapshot,
    SolveTask,
    Store,
    StoreError,
    SweepTask,
    TrialTask,
    history,
)

ODD = "O'Neil\"; DROP TABLE jobs; -- <b>ü</b>"
WISH = Constraint("allocation", ODD, ("001", "1.10"), Mode.HARD, 2.5)
SETTINGS = Settings(
    {"same_room": Mode.HARD},
    {"overuse": 0.1},
    {WISH.key: Mode.OFF},
    {WISH.key: 7},
    {ODD: "001"},
    {"001": False},
)


@pytest.fixture
def store():
    return Store()


def change(store, function=lambda snapshot: snapshot, workspace="w", **options):
    return store.workspaces.update(workspace, function, seen=0, author="tab", **options).snapshot


def now(store, workspace="w"):
    return store.workspaces.get(workspace).snapshot


def weighted(weight):
    return lambda snapshot: replace(snapshot, settings=snapshot.settings.with_weight("stay", weight))


def queue(store, sort=SolveTask, workspace="w", **particulars):
    snapshot = now(store, workspace)
    return store.jobs.add(
        workspace, sort("Solved", snapshot.dataset, snapshot.settings, 1, **particulars), "server"
    )


def solve(store, result):
    job = queue(store)
    store.jobs.report(job, [result])
    store.jobs.finish(job, Phase.DONE)


def found(room):
    return Result(Status.FEASIBLE, {"Ann": room})


def test_everything_comes_back_from_a_reopened_store(store):
    planned = Attempt("a", SETTINGS, Result(Status.OPTIMAL, {ODD: "001"}, None, 3.25, 1.5), by_hand=True)
    rule = Constraint("within", "each group", (), Mode.HARD, limit=12.5)
    member = replace(rule, subject="group: Sales", of=rule)
    why = Explanation((WISH, member), True, (WISH, rule), witness={ODD: "2"})
    failed = Attempt("b", Settings(), Result(Status.INFEASIBLE, explanation=why))
    saved = change(store, lambda _: Snapshot("", SETTINGS, planned, planned, failed), dataset=ODD)
    points = (Point(ODD, SETTINGS),)
    common = ODD, saved.dataset, SETTINGS, 2, {ODD: "1"}
    tasks = [
        SweepTask(*common, points=points, kind="stay"),
        SolveTask(*common, fallback=why.witness, completes="7"),
        TrialTask(*common, insisting=Settings(), bound=3.5),
    ]
    jobs = [store.jobs.add("w", task, "server") for task in tasks]
    store.remember(ODD, ODD)

    again = Store()
    assert now(again) == Snapshot(saved.dataset, SETTINGS, planned, planned, failed)
    assert again.datasets.get(saved.dataset) == ODD
    assert [again.jobs.get(job).task for job in jobs] == tasks
    assert (again.recall(ODD), again.recall("unknown")) == (ODD, None)


def test_a_tab_that_is_behind_cannot_overwrite_another(store):
    first = store.workspaces.update("w", weighted(1), seen=0, author="first")
    with pytest.raises(ChangedElsewhere):
        store.workspaces.update("w", weighted(2), seen=0, author="second")
    assert now(store).settings.weights == {"stay": 1}
    store.workspaces.update("w", weighted(2), seen=first.revision, author="second")
    assert now(store).settings.weights == {"stay": 2}


def test_of_tabs_that_race_exactly_one_wins():
    def attempt(number):
        try:
            return Store().workspaces.update("w", weighted(number), seen=0, author=str(number))
        except ChangedElsewhere:
            return None

    with ThreadPoolExecutor(6) as pool:
        (winner,) = filter(None, pool.map(attempt, range(6)))
    assert now(Store()) == winner.snapshot


def test_a_solve_lands_without_undoing_settings_changed_meanwhile(store):
    change(store, dataset="rooms")
    job = queue(store)
    store.jobs.report(job, [found("1")])
    change(store, weighted(9))
    store.jobs.finish(job, Phase.DONE)
    assert now(store).plan == {"Ann": "1"}
    assert now(store).settings.weights == {"stay": 9}
    assert now(store).planned.settings == Settings()


def test_a_solve_of_data_since_replaced_joins_only_the_history(store):
    change(store, dataset="old")
    job = queue(store)
    store.jobs.report(job, [found("1")])
    change(store, dataset="new")
    assert store.jobs.should_stop(job)
    store.jobs.finish(job, Phase.STOPPED)
    assert now(store).plan is None
    kept = store.workspaces.step(store.workspaces.history("w")[0].id)
    assert (kept.plan, store.datasets.get(kept.dataset)) == ({"Ann": "1"}, "old")


def test_a_solve_without_a_plan_keeps_the_last_one(store):
    change(store, dataset="rooms")
    solve(store, found("1"))
    solve(store, Result(Status.INFEASIBLE))
    assert now(store).plan == {"Ann": "1"}
    assert now(store).failed.result.status is Status.INFEASIBLE


def test_a_proof_outlasts_a_shorter_solve_of_the_same_problem_only(store):
    change(store, dataset="rooms")
    proven = replace(found("1"), status=Status.OPTIMAL, bound=7)
    hasty = replace(found("1"), bound=2)
    solve(store, proven)
    solve(store, hasty)
    assert now(store).planned.result == proven
    change(store, weighted(9))
    solve(store, hasty)
    assert now(store).planned.result == hasty


def test_a_trial_changes_nothing_and_is_stopped_by_a_change_only_while_it_runs(store):
    before = change(store, dataset="rooms")
    job = queue(store, TrialTask, insisting=SETTINGS)
    store.jobs.report(job, [found("1")])
    store.jobs.finish(job, Phase.DONE)
    assert now(store) == before
    change(store, weighted(1))
    assert store.jobs.latest("w", Purpose.TRIAL).results == (found("1"),)
    job = queue(store, TrialTask, insisting=SETTINGS)
    change(store, weighted(2), step="Weighed")
    assert store.jobs.should_stop(job) and store.jobs.overtaken("w") == (Purpose.TRIAL, "Weighed")


def test_what_was_undone_stays_in_the_history_after_another_step(store):
    change(store, dataset="rooms", step="Opened")
    change(store, weighted(9), step="Nine")
    store.workspaces.undo("w", seen=0, author="tab")
    change(store, weighted(1), step="One")
    assert store.workspaces.redo("w", seen=0, author="tab") is None
    one, nine, opened = store.workspaces.history("w")
    assert (one.present, nine.undone, opened.undone) == (True, True, False)
    assert store.workspaces.step(nine.id).settings.weights == {"stay": 9}


def test_undo_leaves_a_choice_that_other_work_has_made_since(store):
    change(store, dataset="rooms", remember={"layout": "mine"})
    change(store, dataset="rooms", remember={"layout": "theirs"}, workspace="other")
    store.workspaces.undo("w", seen=0, author="tab")
    assert store.recall("layout") == "theirs"


def test_a_step_that_leaves_the_plan_alone_does_not_store_it_again(store):
    change(store, dataset="rooms")
    solve(store, Result(Status.FEASIBLE, {f"person {number}": "room" for number in range(25_000)}))
    change(store, weighted(0))
    size = store.path.stat().st_size
    for number in range(1, 11):
        change(store, weighted(number))
    assert store.path.stat().st_size < size + 50_000


@pytest.mark.parametrize(
    ("limit", "kept"), [({"MOST_STEPS": 5}, 5), ({"FEWEST_STEPS": 3, "MOST_BYTES": 1}, 3)]
)
def test_history_is_bounded_and_what_nothing_uses_is_erased(store, monkeypatch, limit, kept):
    for name, value in limit.items():
        monkeypatch.setattr(history, name, value)
    first = change(store, dataset="a secret staff list")
    solve(store, found("a secret room"))
    store.jobs.add(
        "w", SolveTask("", change(store, lambda _: Snapshot(), dataset="new").dataset, Settings(), 1), ""
    )
    for number in range(6):
        change(store, dataset=f"version {number}")
    assert len(store.workspaces.history("w")) == kept
    with pytest.raises(StoreError, match="deleted"):
        store.datasets.get(first.dataset)
    assert b"secret" not in store.path.read_bytes()
    while store.workspaces.undo("w", seen=0, author="tab"):
        kept -= 1
    assert kept == 1


def test_scenarios_are_saved_copied_renamed_and_deleted(store):
    snapshot = change(store, weighted(3), dataset="rooms")
    original = store.scenarios.save(ODD, snapshot)
    copy = store.scenarios.copy(original)
    assert [each.name for each in store.scenarios.all()] == [f"{ODD} (2)", ODD]
    store.scenarios.rename(copy, " Plan B ")
    store.scenarios.delete(original)
    store.workspaces.delete("w")
    assert [each.name for each in store.scenarios.all()] == ["Plan B"]
    assert store.scenarios.get(copy) == snapshot
    assert store.datasets.get(snapshot.dataset) == "rooms"
    with pytest.raises(StoreError, match="deleted"):
        store.scenarios.get(original)


@pytest.mark.parametrize(("name", "message"), [("A", "already"), ("  ", "a name")])
def test_a_scenario_is_never_overwritten_or_nameless(store, name, message):
    snapshot = change(store, dataset="rooms")
    store.scenarios.save("A", snapshot)
    other = store.scenarios.save("B", snapshot)
    with pytest.raises(StoreError, match=message):
        store.scenarios.save(name, snapshot)
    with pytest.raises(StoreError, match=message):
        store.scenarios.rename(other, name)


def test_the_queue_closes_up_when_a_waiting_job_is_stopped(store):
    for workspace in "abc":
        change(store, workspace=workspace, dataset="rooms")
    jobs = [queue(store, workspace=workspace) for workspace in "abc"]
    assert [store.jobs.ahead_of(job) for job in jobs] == [0, 1, 2]
    store.jobs.stop("b")
    assert store.jobs.get(jobs[1]).phase is Phase.STOPPED
    assert store.jobs.ahead_of(jobs[2]) == 1
