"""The solver's front door: a problem in, a re-scored result out."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from osa.analysis.contradictions import contradictions
from osa.desks.choosing import choose_desks
from osa.model import Plan
from osa.planning.problem import Problem
from osa.planning.result import Explanation, Result, Status
from osa.planning.scorer import score
from osa.solver.arrays import Array
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.paper import paper
from osa.solver.explaining.conflicts import explain
from osa.solver.hybrid import hybrid
from osa.solver.instance import NOWHERE
from osa.solver.search import greedy
from osa.solver.search.rehousing import rehouse
from osa.solver.search.settling import settle
from osa.solver.search.tidying import tidy
from osa.solver.threads import Worker, cores, run
from osa.solver.translating import instance_of, placement_of, plan_of

REPORT_SECONDS = 0.25
_SECONDS_TO_REHOUSE = 0.3


def solve(
    problem: Problem,
    *,
    time_limit: float = 60.0,
    seed: int = 0,
    start: Plan | None = None,
    fallback: Plan | None = None,
    formulation: Literal["tight", "paper"] = "tight",
    on_progress: Callable[[Result], None] | None = None,
    stop: threading.Event | None = None,
    threads: int | None = None,
) -> Result:
    """Find the best plan that the time allows, on so many threads or else on every core that is allowed.

    `start` defaults to today's rooms, and may be partial or break hard constraints. Of equally good
    plans, one close to it is returned. The result is no worse than `fallback`, if that is a valid plan.
    `on_progress` is called on the caller's thread as the plan or the bound improves. Setting `stop` ends
    the solve with the best plan so far. Where no plan exists, the time that is left goes to explaining why.
    """
    if not 0 < time_limit < math.inf:
        raise ValueError(f"the time limit must be a positive number of seconds, not {time_limit}")
    if formulation not in ("tight", "paper"):
        raise ValueError(f"the formulation must be 'tight' or 'paper', not {formulation!r}")
    if threads is not None and threads < 1:
        raise ValueError(f"the number of threads must be at least 1, not {threads}")
    threads = threads or max(2, cores())  # on one core, proving and searching still do best side by side
    clock, reporter = Clock.of(time_limit, stop), _Reporter(problem, on_progress)
    seed %= 2**31
    if problem.entities and not problem.open_rooms:
        return Result(Status.INFEASIBLE, explanation=Explanation((), minimal=True))

    instance = instance_of(problem)
    previous = placement_of(problem, problem.today if start is None else start)
    first = greedy.completed(instance, previous)
    on_highs_alone = formulation == "paper" and bool(problem.entities)
    board = Board(instance, None) if on_highs_alone else Board(instance, first, previous)
    if fallback and score(problem, fallback).valid:
        board.offer(placement_of(problem, fallback))
    if not on_highs_alone and contradictions(problem):
        board.raise_bound(np.inf)

    reporter.tick(board)
    workers = [_paper_worker(board, seed, threads)] if on_highs_alone else hybrid(board, seed, threads)
    to_settle = min(0.15 * time_limit, 1.0) if (board.previous != NOWHERE).any() else 0.0
    to_tidy = min(0.1 * time_limit, 0.5 + instance.entities / 3000) if instance.team_sets.size else 0.0
    run(workers, clock.within(clock.left - to_settle - to_tidy), board.decided, lambda: reporter.tick(board))
    settle(board, seed, threads, clock.within(to_settle))
    tidy(board, seed, clock.within(0.9 * to_tidy))
    if not on_highs_alone:
        rehouse(board, clock.within(_SECONDS_TO_REHOUSE))

    result = reporter.result(board.plan(), board.bound)
    if result.status is Status.INFEASIBLE:
        reporter.send(result)
        explanation = explain(
            problem, instance, board.best.placement if board.best else first, clock, seed, threads
        )
        result = replace(result, explanation=explanation, seconds=reporter.seconds)
    elif result.plan is not None and problem.desks:
        result = replace(result, desks=choose_desks(problem, result.plan))
    return result


def _paper_worker(board: Board, seed: int, threads: int) -> Worker:
    def worker(clock: Clock) -> None:
        outcome = highs.optimise(
            board.instance,
            paper(board.instance),
            clock,
            on_placement=board.offer,
            on_bound=board.raise_bound,
            threads=threads,
            random_seed=seed,
        )
        board.conclude(outcome)

    return worker


class _Reporter:
    """Turns the board into results. This is where every plan meets the scorer."""

    def __init__(self, problem: Problem, listener: Callable[[Result], None] | None) -> None:
        self._problem, self._listener = problem, listener
        self._began, self._due = time.monotonic(), 0.0
        self._placement: Array | None = None
        self._bound = -math.inf

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def result(self, placement: Array | None, bound: float) -> Result:
        if placement is None:
            if bound == math.inf:
                return Result(Status.INFEASIBLE, seconds=self.seconds)
            return Result(Status.UNKNOWN, bound=bound, seconds=self.seconds)
        plan = plan_of(self._problem, placement)
        scored = score(self._problem, plan)
        if not scored.valid:
            raise RuntimeError("the solver made a plan that breaks a hard constraint")
        if bound >= scored.penalty - 1e-9:
            return Result(Status.OPTIMAL, plan, scored, scored.penalty, self.seconds)
        return Result(Status.FEASIBLE, plan, scored, bound, self.seconds)

    def send(self, result: Result) -> None:
        if self._listener:
            self._listener(result)

    def tick(self, board: Board) -> None:
        placement, bound = board.plan(), board.bound
        is_first_plan = placement is not None and self._placement is None
        is_news = placement is not self._placement or self._bound < bound < math.inf
        if self._listener and is_news and (is_first_plan or self.seconds >= self._due) and bound < math.inf:
            before = self.seconds
            self.send(self.result(placement, bound))
            # Scoring a campus takes a while, and must not crowd out the search.
            self._due = self.seconds + max(REPORT_SECONDS, 10 * (self.seconds - before))
            self._placement, self._bound = placement, bound
