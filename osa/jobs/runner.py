"""Runs a server's jobs in turn, since each solve uses every core, on a worker that is kept warm."""

import logging
import time
from collections.abc import Callable
from functools import partial
from threading import Event, Thread
from typing import TypeVar

import psutil

from osa.jobs.messages import Say
from osa.jobs.process import WorkerProcess
from osa.store import Job, Phase, Store, StoreError, Task, codec

T = TypeVar("T")

POLL = 0.05
GRACE = 0.25
"""Seconds that a worker has to stop by itself. HiGHS cannot always be interrupted, so it is then killed."""
REST = 1.0
"""Seconds before a killed worker is replaced unasked. Loading one would slow the page that shows the plan."""

WORKER_DIED = "The solver was shut down before it had finished, perhaps for lack of memory."
SERVER_DIED = "OSA was shut down in the middle of this solve."


class Runner:
    def __init__(self, store: Store, threads: int | None = None) -> None:
        self._store, self._threads = store, threads
        self._owner = _identity(psutil.Process())
        self._wake, self._closed = Event(), Event()
        self.worker = WorkerProcess(self._threads)
        self.trouble = ""
        """Why results cannot be saved just now. They are held until they can be."""
        self._thread = Thread(target=self._serve, name="osa-runner", daemon=True)
        self._thread.start()

    def submit(self, workspace: str, task: Task) -> int:
        """Queue a task, stopping any other of that workspace."""
        id = self._store.jobs.add(workspace, task, self._owner)
        self._wake.set()
        return id

    def stop(self, workspace: str) -> None:
        """Stop a workspace's job, and wait the moment that it takes to deliver its best plan."""
        self._store.jobs.stop(workspace)
        deadline = time.monotonic() + 3 * GRACE
        while self._store.jobs.active(workspace) and time.monotonic() < deadline:
            time.sleep(POLL / 2)

    def recover(self) -> None:
        """End the jobs of servers that are gone, keeping their best plans."""
        for id, owner in self._store.jobs.owners().items():
            if owner != self._owner and not _is_running(owner):
                self._store.jobs.finish(id, Phase.FAILED, SERVER_DIED)

    def close(self) -> None:
        self._closed.set()
        self._wake.set()
        self._thread.join()
        self.worker.kill()

    def _serve(self) -> None:
        while self._wake.wait() and not self._closed.is_set():
            self._wake.clear()
            self._insist(self._drain)

    def _drain(self) -> None:
        while not self._closed.is_set() and (job := self._store.jobs.next_for(self._owner)):
            try:
                phase, note = self._run(job)
            except Exception as error:  # One bad job must not hold up everyone's queue.
                logging.getLogger(__name__).exception("A job could not be run")
                phase, note = Phase.FAILED, f"The solve could not be run. {error}"
                self.worker.kill()
            self._insist(partial(self._store.jobs.finish, job.id, phase, note))
            if phase is Phase.STOPPED and not self.worker.alive and not self._wake.wait(REST):
                self.worker = WorkerProcess(self._threads)

    def _run(self, job: Job) -> tuple[Phase, str]:
        jobs = self._store.jobs
        if not self.worker.alive:
            self.worker.kill()
            self.worker = WorkerProcess(self._threads)
        while not self.worker.ready:
            if jobs.should_stop(job.id) or self._closed.wait(POLL):
                return Phase.STOPPED, ""
            if not self.worker.alive:
                return Phase.FAILED, "The solver could not start. The window that runs OSA says why."
        self._insist(partial(jobs.begin, job.id))
        self.worker.send(Say.SOLVE, codec.dump_task(job.task), self._store.datasets.get(job.task.dataset))
        return self._follow(job)

    def _follow(self, job: Job) -> tuple[Phase, str]:
        """Save what the worker reports until it ends, one way or another."""
        jobs = self._store.jobs
        kill_at: float | None = None
        while not self._closed.is_set():
            news = dict(self.worker.messages(POLL))  # Of several results, only the latest matters.
            if Say.RESULTS in news:
                self._insist(partial(jobs.report, job.id, codec.load_found(news[Say.RESULTS][0])))
            if Say.FAILED in news:
                return Phase.FAILED, news[Say.FAILED][0]
            if Say.DONE in news:
                return Phase.DONE if kill_at is None else Phase.STOPPED, ""
            if Say.GONE in news:
                self.worker.kill()
                return Phase.FAILED, WORKER_DIED
            if kill_at is None and self._insist(partial(jobs.should_stop, job.id)):
                self.worker.send(Say.STOP)
                kill_at = time.monotonic() + GRACE
            if kill_at is not None and time.monotonic() > kill_at:
                self.worker.kill()
                return Phase.STOPPED, ""
        return Phase.FAILED, SERVER_DIED

    def _insist(self, action: Callable[[], T]) -> T | None:
        """Try until the store allows it, so that a full disk delays a plan and does not lose it."""
        while True:
            try:
                outcome = action()
            except StoreError as error:
                self.trouble = str(error)
                if self._closed.wait(0.5):
                    return None
            else:
                self.trouble = ""
                return outcome


def _identity(process: psutil.Process) -> str:
    """Process ids are reused, so the start time is part of it."""
    return f"{process.pid}@{process.create_time():.0f}"


def _is_running(owner: str) -> bool:
    try:
        process = psutil.Process(int(owner.partition("@")[0]))
        return _identity(process) == owner and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
