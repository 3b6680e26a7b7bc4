"""Carrying out one task. Only the worker process imports this."""

from collections.abc import Callable
from threading import Event

from osa.files import Dataset
from osa.solver import solve
from osa.solver.pricing import price
from osa.solver.spare_space import find_savings
from osa.solver.sweep import sweep
from osa.store import Found, SavingsTask, SolveTask, SweepTask, Task, TrialTask


def work(task: Task, dataset: str, stop: Event, threads: int | None, report: Callable[[Found], None]) -> None:
    stated = Dataset.from_json(dataset).problem()
    seconds, start = task.seconds, task.start
    match task:
        case SweepTask():
            steps = sweep(stated, task.points, seconds_each=seconds, start=start, threads=threads, stop=stop)
            for results in steps:
                report(results)
        case SavingsTask():
            problem = task.settings.apply(stated)
            for table in find_savings(problem, seconds_each=seconds, start=start, threads=threads, stop=stop):
                report(table)
        case TrialTask():
            found = price(
                task.settings.apply(stated),
                task.insisting.apply(stated),
                start or stated.today,
                bound=task.bound,
                time_limit=seconds,
                threads=threads,
                on_progress=lambda best: report([best.insisted, best.baseline]),
                stop=stop,
            )
            report([found.insisted, found.baseline])
        case SolveTask():
            result = solve(
                task.settings.apply(stated),
                time_limit=seconds,
                start=start,
                fallback=task.fallback,
                threads=threads,
                on_progress=lambda best: report([best]),
                stop=stop,
            )
            report([result])
