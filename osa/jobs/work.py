"""Carrying out one task. Only the worker process imports this."""

from collections.abc import Callable, Sequence
from threading import Event

from osa.domain.result import Result
from osa.files import Dataset
from osa.solver import solve
from osa.solver.sweep import sweep
from osa.store import Purpose, Task


def work(task: Task, dataset: str, stop: Event, report: Callable[[Sequence[Result | None]], None]) -> None:
    problem = Dataset.from_json(dataset).problem()
    if task.purpose is Purpose.SWEEP:
        for results in sweep(problem, task.points, seconds_each=task.seconds, start=task.start, stop=stop):
            report(results)
    else:
        result = solve(
            task.settings.apply(problem),
            time_limit=task.seconds,
            start=task.start,
            fallback=task.fallback,
            on_progress=lambda best: report([best]),
            stop=stop,
        )
        report([result])
