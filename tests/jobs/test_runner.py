"""The queue, with real worker processes and the real solver."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from threading import Event

import psutil
import pytest
from dashboard_driver import wait_until
from made_up_data import THREE_ROOMS, campus, dataset_of

from osa.analysis.sweeps import Point
from osa.files import SAMPLES
from osa.jobs import Runner
from osa.jobs.runner import SERVER_DIED, WORKER_DIED
from osa.jobs.work import work
from osa.planning.result import Status
from osa.planning.scorer import score
from osa.planning.settings import Settings
from osa.rules.rule import Mode
from osa.session import Library, Session, Tab
from osa.store import Phase, SavingsTask, SolveTask, Store, SweepTask, TrialTask
from osa.store.database import FORMAT

ENDLESS = campus(200)
QUICK = SAMPLES["small_office"].load().dataset
AN_HOUR = 3600


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return Store(tmp_path_factory.mktemp("jobs"))


@pytest.fixture(scope="module")
def runner(store):
    with closing(Runner(store)) as runner:
        yield runner


def task_for(store, workspace, dataset):
    text = dataset if isinstance(dataset, str) else dataset.to_json()
    saved = store.workspaces.update(workspace, lambda snapshot: snapshot, seen=0, author="", dataset=text)
    return SolveTask("Solved", saved.snapshot.dataset, Settings(), AN_HOUR)


def first_plan(store, job):
    return wait_until(lambda: (best := store.jobs.get(job).results[0]) and best.plan)


def ended(store, job):
    wait_until(lambda: not store.jobs.get(job).active)
    return store.jobs.get(job)


def penalty(dataset, plan):
    scored = score(dataset.problem(), plan)
    assert scored.valid
    return scored.penalty


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_jobs_run_in_turn_and_stop_keeps_the_best_plan(store, runner):
    first = runner.submit("first", task_for(store, "first", ENDLESS))
    second = runner.submit("second", task_for(store, "second", QUICK))
    seen = first_plan(store, first)
    assert (store.jobs.get(second).phase, store.jobs.ahead_of(second)) == (Phase.WAITING, 1)

    runner.stop("first")
    assert ended(store, first).phase is Phase.STOPPED
    assert penalty(ENDLESS, store.workspaces.get("first").snapshot.plan) <= penalty(ENDLESS, seen)
    assert ended(store, second).phase is Phase.DONE
    planned = store.workspaces.get("second").snapshot.planned.result
    assert planned.status is Status.OPTIMAL
    assert planned.plan.keys() == QUICK.problem().entity.keys()


def test_a_trial_with_a_baseline_gives_both_sides_of_its_price(store, runner):
    dataset, insisting = dataset_of(**THREE_ROOMS), Settings().with_kind_mode("same_room", Mode.HARD)
    task = TrialTask("", task_for(store, "price", dataset).dataset, Settings(), AN_HOUR, insisting=insisting)
    job = ended(store, runner.submit("price", task))
    insisted, baseline = job.attempt(0), job.attempt(1)
    assert (job.phase, insisted.settings, baseline.settings) == (Phase.DONE, insisting, Settings())
    assert (penalty(dataset, baseline.result.plan), penalty(dataset, insisted.result.plan)) == (21, 61)


@pytest.mark.parametrize(
    "task",
    [
        SolveTask("", "", Settings(), 1),
        TrialTask("", "", Settings(), 1, insisting=Settings()),
        SweepTask("", "", Settings(), 1, points=(Point("only", Settings()),)),
        SavingsTask("", "", Settings(), 1),
    ],
)
def test_every_sort_of_job_hands_the_solver_its_number_of_threads(task):
    with pytest.raises(ValueError, match="threads must be at least 1, not -3"):
        work(task, dataset_of(**THREE_ROOMS).to_json(), Event(), -3, lambda found: None)


def test_a_worker_that_will_not_stop_is_killed(store, runner):
    job = runner.submit("deaf", task_for(store, "deaf", ENDLESS))
    first_plan(store, job)
    worker = psutil.Process(runner.worker.pid)
    worker.suspend()
    runner.stop("deaf")
    assert ended(store, job).phase is Phase.STOPPED
    assert is_gone(worker)
    assert store.workspaces.get("deaf").snapshot.plan


def test_a_killed_worker_leaves_its_best_plan_and_is_replaced(store, runner):
    job = runner.submit("killed", task_for(store, "killed", ENDLESS))
    seen = first_plan(store, job)
    psutil.Process(runner.worker.pid).kill()
    assert ended(store, job).note == WORKER_DIED
    assert penalty(ENDLESS, store.workspaces.get("killed").snapshot.plan) <= penalty(ENDLESS, seen)
    assert ended(store, runner.submit("next", task_for(store, "next", QUICK))).phase is Phase.DONE


def test_a_job_that_fails_does_not_hold_up_the_next(store, runner):
    bad = runner.submit("bad", task_for(store, "bad", "not a dataset"))
    good = runner.submit("good", task_for(store, "good", QUICK))
    assert ended(store, good).phase is Phase.DONE
    assert store.jobs.get(bad).phase is Phase.FAILED
    assert "damaged" in store.jobs.get(bad).note


def test_a_solve_outlasts_a_store_that_is_unusable_for_a_while(store, runner):
    def set_format(number):
        with closing(sqlite3.connect(store.path, timeout=60)) as db:
            db.execute(f"PRAGMA user_version = {number}")

    job = runner.submit("patient", task_for(store, "patient", ENDLESS))
    first_plan(store, job)
    set_format(FORMAT + 1)
    try:
        wait_until(lambda: "newer version" in runner.trouble)
    finally:
        set_format(FORMAT)
    runner.stop("patient")
    assert ended(store, job).phase is Phase.STOPPED
    assert store.workspaces.get("patient").snapshot.plan


def test_the_worker_ends_with_its_server_and_the_next_server_recovers_the_plan(store, runner):
    task = task_for(store, "orphan", ENDLESS)
    program = """
import sys
from pathlib import Path
from osa.planning.settings import Settings
from osa.jobs import Runner
from osa.store import SolveTask, Store
runner = Runner(Store(Path(sys.argv[1])))
print(runner.submit("orphan", SolveTask("Solved", sys.argv[2], Settings(), 3600)), flush=True)
input()
"""
    command = [sys.executable, "-c", program, store.path.parent, task.dataset]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[2], **pipes) as server:
        job = int(server.stdout.readline())
        first_plan(store, job)
        runner.recover()
        assert store.jobs.get(job).active, "a living server's job is left alone"
        workers = psutil.Process(server.pid).children(recursive=True)
        server.kill()
    assert workers
    wait_until(lambda: all(map(is_gone, workers)))
    watched, _ = Session(Tab("orphan"), Library(store), runner).solving.look_at(job)
    assert watched.note == SERVER_DIED
    assert penalty(ENDLESS, store.workspaces.get("orphan").snapshot.plan) > 0
