"""What was worked out on the side: sweeps, what-ifs and spare space.

The work moves on while these stay as they were. Each says what has changed since, and opening one of
its plans keeps all of that.
"""

from dataclasses import replace

from osa.analysis.spare_space import Closure, Savings, giving_up
from osa.planning.settings import Settings
from osa.session.bench import Actions
from osa.session.merging import differences, merged
from osa.session.solving import Solving
from osa.session.work import Work
from osa.store import Attempt, Job, Purpose, Snapshot, SweepTask, TrialTask, codec
from osa.wording.words import listing


class Findings(Actions):
    def latest(self, purpose: Purpose) -> Job | None:
        """Nothing if it was about other people altogether, as it may be once a scenario is opened."""
        job = self._bench.store.jobs.latest(self._bench.tab.workspace, purpose)
        if job is None or job.task.dataset == self._bench.snapshot.dataset:
            return job
        return None if self.asked(job).stated.entity.keys().isdisjoint(self._work.stated.entity) else job

    def asked(self, job: Job) -> Work:
        """The data and settings that it was asked of."""
        task = job.task
        work = self._bench.library.work(Snapshot(task.dataset, task.settings))
        assert work is not None
        return work

    def changed_since(self, job: Job) -> str:
        """'the pins and the rooms in use', or nothing while it is up to date."""
        work, start = self._work, self._start(job)
        if self._is_of_other_data(job):
            return "the data"
        changed = [] if start == work.settings else differences(start.apply(work.stated), work.problem)
        if isinstance(job.task, TrialTask) and job.task.start != work.snapshot.plan:
            changed.append("the plan")
        return listing(changed)

    def savings(self) -> Savings | None:
        """The last table, marked if it is old. Nothing if it is of other data, whose figures would jar."""
        job = self.latest(Purpose.SAVINGS)
        if job is None or job.savings is None or self._is_of_other_data(job):
            return None
        return replace(job.savings, changed_since=self.changed_since(job))

    def savings_are_of_other_data(self) -> bool:
        job = self.latest(Purpose.SAVINGS)
        return job is not None and self._is_of_other_data(job)

    def _is_of_other_data(self, job: Job) -> bool:
        """Dismissing what is unused changes no answer."""
        bench = self._bench
        if job.task.dataset == bench.snapshot.dataset:
            return False
        then, now = bench.library.dataset(job.task.dataset), bench.dataset
        return then.dismissed == now.dismissed or replace(then, dismissed=now.dismissed) != now

    def open_point(self, job: Job, index: int) -> bool:
        attempt, task = job.attempt(index), job.task
        assert attempt is not None and isinstance(task, SweepTask)
        return self._adopt(f"Opened “{task.points[index].label}” of the sweep “{task.title}”", job, attempt)

    def open_closure(self, job: Job, line: Closure) -> bool:
        asked = self.asked(job)
        settings = giving_up(asked.problem, line.floors, asked.settings)
        attempt = Attempt(job.task.dataset, settings, line.result(settings.apply(asked.stated)))
        name = f"Opened the plan that gives up {line.title if line.floors else 'nothing'}"
        return self._adopt(f"{name}, lifting {line.pins_lifted}" if line.pinned else name, job, attempt)

    def keep_what_if(self, job: Job) -> bool:
        return self._conclude(f"Made hard: {job.task.title}", job, 0)

    def take_better_plan(self, job: Job) -> bool:
        """The one that a what-if found on the way, for the rules as they are."""
        return self._conclude("Took a better plan", job, 1)

    def ask_again(self, job: Job) -> bool:
        task = job.task
        assert isinstance(task, TrialTask)
        insisting = merged(task.settings, task.insisting, self._bench.settings)
        return Solving(self._bench).what_if(task.title, insisting)

    def discard(self, job: Job) -> None:
        with self._bench.tab.reporting():
            self._bench.store.jobs.discard(job.workspace, job.task.purpose)

    def _conclude(self, name: str, job: Job, index: int) -> bool:
        attempt = job.attempt(index)
        assert attempt is not None
        if adopted := self._adopt(name, job, attempt):
            self.discard(job)
        return adopted

    def _adopt(self, name: str, job: Job, attempt: Attempt) -> bool:
        start = self._start(job)

        def change(now: Snapshot) -> Snapshot:
            return replace(now, settings=merged(start, attempt.settings, now.settings)).after(attempt)

        opened = f"{job.id} {codec.dump_settings(attempt.settings)}"
        return self._bench.step(name, change, remember={self._bench.own_key(_opened(job)): opened})

    def _start(self, job: Job) -> Settings:
        """What the planner's later decisions are told from: opening one of its own plans is none."""
        id, _, opened = (self._bench.recall(_opened(job)) or "").partition(" ")
        is_open = id == str(job.id) and self._bench.settings != job.task.settings
        return codec.load_settings(opened) if is_open else job.task.settings


def _opened(job: Job) -> str:
    return f"opened-{job.task.purpose}"
