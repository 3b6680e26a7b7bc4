"""One solver on one case, in a fresh process, with every plan re-scored."""

import importlib
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass

import psutil

import osa
from osa import Plan, Problem


@dataclass(frozen=True)
class Trial:
    steps: list[tuple[float, float | None, float]]
    """Seconds, the best penalty so far, and the best bound so far."""
    seconds: float
    megabytes: float
    plan: Plan | None

    def penalty(self, at: float = float("inf")) -> float:
        """Infinite while there is no plan."""
        found = (penalty for seconds, penalty, _ in self.steps if seconds <= at and penalty is not None)
        return min(found, default=float("inf"))

    @property
    def bound(self) -> float:
        return self.steps[-1][2] if self.steps else 0.0

    @property
    def first_plan(self) -> float:
        return next((seconds for seconds, penalty, _ in self.steps if penalty is not None), float("inf"))

    @property
    def proof(self) -> float:
        """When the solve ended with a proof, or infinity."""
        return self.seconds if self.penalty() - self.bound < 1e-4 else float("inf")


def trial(solver: str, problem: Problem, seconds: float, seed: int, start: Plan | None = None) -> Trial:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(run, solver, problem, seconds, seed, start).result()


def run(solver: str, problem: Problem, seconds: float, seed: int, start: Plan | None) -> Trial:
    module = importlib.import_module(solver if solver.startswith("cpsat") else "osa.solver")
    steps: list[tuple[float, float | None, float]] = []
    best, best_plan, began = None, None, time.monotonic()

    def report(plan: Plan | None, bound: float) -> None:
        nonlocal best, best_plan
        if plan is not None:
            scored = osa.score(problem, plan)
            assert scored.valid, f"{solver} broke a hard constraint"
            if best is None or scored.penalty <= best:
                best, best_plan = scored.penalty, plan
        steps.append((time.monotonic() - began, best, max(bound, steps[-1][2] if steps else 0.0)))

    if solver.startswith("cpsat"):
        module.solve(problem, seconds, seed, report)
    else:
        result = module.solve(
            problem,
            time_limit=seconds,
            seed=seed,
            start=start,
            formulation="paper" if solver == "paper" else "tight",
            on_progress=lambda found: report(found.plan, found.bound or 0.0),
        )
        report(result.plan, result.bound or 0.0)
    return Trial(steps, time.monotonic() - began, _peak_megabytes(), best_plan)


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
