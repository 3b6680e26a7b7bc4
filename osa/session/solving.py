"""Setting the solver to work, watching it, and stopping it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import Any

from osa.analysis.sweeps import hard_in_turn_points, share_points, weight_points
from osa.analysis.ways_out import WayOut
from osa.model import Plan
from osa.planning.settings import Settings
from osa.rules.kinds import KINDS
from osa.rules.rule import Constraint, Mode
from osa.session.bench import Actions
from osa.store import Job, Purpose, SavingsTask, SolveTask, SweepTask, Task, TrialTask
from osa.wording.sentences import weight_labels, wish
from osa.wording.words import listing

DEFAULT_SECONDS, SECONDS_FOR_A_POINT = 10, 4
_BY_SIZE = 0
_SOLVED = "Solved"
_CALLED = {
    Purpose.SOLVE: "solve",
    Purpose.TRIAL: "what-if",
    Purpose.SWEEP: "sweep",
    Purpose.SAVINGS: "search for spare space",
}


class Sweep(StrEnum):
    WEIGHT = "The weight of a kind"
    SHARE = "The share of a kind that is soft"
    IN_TURN = "Each kind hard in turn"


class Solving(Actions):
    @property
    def seconds(self) -> int:
        """How long a solve may take."""
        return int(self._bench.recall("seconds") or DEFAULT_SECONDS)

    def set_seconds(self, seconds: int) -> None:
        self._bench.remember("seconds", str(seconds))

    def solve(self) -> bool:
        return self._submit(SolveTask, self._title(), self.seconds)

    def complete_step(self, fallback: Plan | None = None) -> bool:
        """Solve as a part of the step that was just taken, so that one Undo takes both back."""
        last, _ = self._bench.store.workspaces.undo_and_redo(self._bench.tab.workspace)
        completes = last.id if last else ""
        return self._submit(SolveTask, self._title(), self.seconds, fallback=fallback, completes=completes)

    def take_way_out(self, way: WayOut, of: Settings | None = None, fallback: Plan | None = None) -> bool:
        """And solve. `of` are the settings that it is the way out of, where they are a what-if's."""
        bench = self._bench
        rules = listing(list({wish(self._work.problem, each.rule): None for each in way.soften}), most=2)
        name = f"{way.label} and solve" + (f": {rules}" if rules else "")

        def eased(own: Settings) -> Settings:
            settings = (of or own).with_mode(way.keep, Mode.OFF).with_mode(way.soften, Mode.SOFT)
            return replace(settings, available={**settings.available, **dict.fromkeys(way.reopen, True)})

        if way.seats:
            taken = bench.revise(name, bench.dataset.with_seats(way.seats), eased)
        else:
            taken = bench.adjust(name, eased)
        return taken and self.complete_step(fallback)

    def what_if_hard(self, title: str, rules: Sequence[Constraint]) -> bool:
        return self.what_if(title, self._bench.settings.with_mode(rules, Mode.HARD))

    def what_if(self, title: str, insisting: Settings) -> bool:
        """Price other settings against the present ones, leaving the work as it is."""
        bound = self._work.result.bound
        return self._submit(TrialTask, title, self.seconds, insisting=insisting, bound=bound)

    def sweep(self, what: Sweep, kind: str, seconds: float = SECONDS_FOR_A_POINT) -> bool:
        stated, settings = self._work.stated, self._bench.settings
        if what is Sweep.IN_TURN:
            return self._submit(SweepTask, what, seconds, points=tuple(hard_in_turn_points(stated, settings)))
        title = what.replace("a kind", weight_labels(stated.unit)[kind])
        rules = [rule for rule in self._work.problem.constraints if rule.kind == kind]
        if all(rule.mode == Mode.OFF for rule in rules):
            settings, title = settings.with_mode(rules, Mode.SOFT), f"{title}, were it switched on"
        points = (weight_points if what is Sweep.WEIGHT else share_points)(stated, settings, kind)
        return self._submit(SweepTask, title, seconds, points=tuple(points), kind=kind)

    def sweep_moves(self) -> bool:
        """What the first moves buy."""
        return self.sweep(Sweep.WEIGHT, next(kind.name for kind in KINDS.values() if kind.counts_moves))

    def find_spare_space(self) -> bool:
        return self._submit(SavingsTask, "Spare space", _BY_SIZE)

    def stop(self) -> None:
        with self._bench.tab.reporting():
            self._bench.runner.stop(self._bench.tab.workspace)

    def look_at(self, id: int) -> tuple[Job | None, int]:
        """A job as it is now, and how many are ahead of it. The server that has it may have died."""
        self._bench.runner.recover()
        jobs = self._bench.store.jobs
        job = jobs.get(id)
        return job, jobs.ahead_of(id) if job and job.started is None else 0

    def last_solve(self) -> Job | None:
        return self._bench.store.jobs.latest(self._bench.tab.workspace, Purpose.SOLVE)

    def overtaken(self) -> str:
        """That the last step stopped a job, if it did."""
        if stopped := self._bench.store.jobs.overtaken(self._bench.tab.workspace):
            purpose, step = stopped
            return f"The {_CALLED[purpose]} was stopped by your last change ({step}). Start it again."
        return ""

    def _title(self) -> str:
        """What is new since the last solve, which tells one from another in the history."""
        bench = self._bench
        last, _ = bench.store.workspaces.undo_and_redo(bench.tab.workspace)
        made, now = bench.snapshot.planned, (bench.snapshot.dataset, bench.settings)
        is_repeat = made is not None and made.solved and (made.dataset, made.settings) == now
        if last is None or is_repeat or last.name.startswith(_SOLVED):
            return f"{_SOLVED} again, for up to {self.seconds:,} s"
        return f"{_SOLVED} after: {last.name}"

    def _submit(self, sort: Callable[..., Task], title: str, seconds: float, **particulars: Any) -> bool:
        bench = self._bench
        if bench.job:
            self.stop()
        # No change, but it is refused if this tab is behind, and so would solve what it has not seen.
        if bench.step("", lambda same: same):
            now = bench.snapshot
            with bench.tab.reporting():
                task = sort(title, now.dataset, now.settings, seconds, now.plan, **particulars)
                bench.runner.submit(bench.tab.workspace, task)
                return True
        return False
