"""Trying each floor and building without, and then the floors that promise most together."""

import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from osa.analysis.contradictions import contradictions
from osa.analysis.figures import is_overfull, unavoidable
from osa.analysis.outcomes import grouped
from osa.analysis.shortages import Lack, shortages
from osa.analysis.spare_space import (
    Closure,
    Savings,
    Scope,
    Verdict,
    giving_up,
    line_for,
    pins_on,
    places,
    with_plan,
)
from osa.model import Floor, Plan, Unit
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.scorer import score
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import FIT_TOLERANCE, Measure
from osa.solver.compiling import is_compiled
from osa.solver.solving import solve
from osa.wording.words import listing

SOLVES_FOR_A_CHOICE = 2
"""How many sets of each size are solved. Twice as many while none has worked."""
SETS_FOR_A_CHOICE = 40
"""How many are looked at, since a shortage rules one out without a solve."""
_TABLES_SHARE = 0.7
"""Of the progress bar. The choices take the rest."""


def usual_seconds(problem: Problem) -> float:
    """For one solve: enough to restack the teams."""
    return min(max(len(problem.entities) / 350, 1.0), 15.0)


def find_savings(
    problem: Problem,
    *,
    seconds_each: float | None = None,
    start: Plan | None = None,
    seed: int = 0,
    threads: int | None = None,
    stop: threading.Event | None = None,
) -> Iterator[Savings]:
    """Yield the whole table each time it grows. `start` serves only where nobody has a room today."""
    seconds = seconds_each or usual_seconds(problem)
    trials = _Trials(problem, seconds, None if problem.today else start, seed, threads, stop)
    lines = places(problem)
    unit = problem.area_unit if problem.unit is Unit.DESKS else problem.unit

    def table(choices: Sequence[Closure], share_done: float) -> Savings:
        return Savings((*lines, *choices), unit, bool(problem.today), share_done)

    yield table((), 0.0)
    lines = [line if trials.stopped else trials.counted(line) for line in lines]
    yield table((), 0.0)
    waiting = [index for index, line in enumerate(lines) if line.verdict is Verdict.WAITING]
    waiting.sort(key=lambda index: (lines[index].scope is not Scope.FLOOR, lines[index].people))
    while waiting and not (is_compiled() or trials.stopped):
        time.sleep(0.2)  # Once, after installing. The solves are too short to do without the search.
    for done, index in enumerate(waiting, 1):
        lines[index] = trials.solved(lines[index])
        yield table((), _TABLES_SHARE * done / len(waiting))
        if trials.stopped:
            return
    choices: list[Closure] = []
    for choice in _choices(trials, table((), 0.0)):
        choices.append(choice)
        yield table(choices, 1 - (1 - _TABLES_SHARE) / (1 + len(choices) / 2))
    if not trials.stopped:
        yield table(choices, 1.0)


@dataclass(frozen=True)
class _Trials:
    problem: Problem
    seconds: float
    start: Plan | None
    seed: int
    threads: int | None
    stop: threading.Event | None

    @property
    def stopped(self) -> bool:
        return self.stop is not None and self.stop.is_set()

    def counted(self, line: Closure) -> Closure:
        """Say no where counting proves it."""
        without = self._without(line)
        if self.problem.entities and not without.open_rooms:
            return replace(line, verdict=Verdict.NO, reason="No room would be left.")
        # A soft wish for private rooms may break. Desks and area may not, soft or hard.
        short = [s for s in shortages(without) if s.blocking or s.lack is not Lack.PRIVATE_ROOMS]
        reasons = [s.message for s in short] or [found.message for found in contradictions(without)]
        return replace(line, verdict=Verdict.NO, reason=reasons[0]) if reasons else line

    def solved(self, line: Closure) -> Closure:
        """Look for a plan that over-fills no room, and failing that for any plan."""
        without = self._without(line)
        # The planner's own rules come first where they seldom over-fill, since their solve gives a bound.
        ways = (self._as_posed, self._strictly)
        found = line
        for way in ways if without.unit is Unit.DESKS else reversed(ways):
            if not self.stopped and found.verdict not in (Verdict.YES, Verdict.NO):
                found = way(line, without) or found
        return found

    def _strictly(self, line: Closure, without: Problem) -> Closure | None:
        if not (limits := self._limits(without)):
            return None
        plan = self._solve(replace(without, constraints=(*without.constraints, *limits)), False).plan
        return None if plan is None else with_plan(line, self.problem, without, plan, unavoidable(without))

    def _as_posed(self, line: Closure, without: Problem) -> Closure | None:
        result = self._solve(without, True)
        if result.plan is not None:
            return with_plan(line, self.problem, without, result.plan, result.bound)
        if result.status is Status.INFEASIBLE:
            return replace(line, verdict=Verdict.NO, reason=_conflict(without, result))
        reason = f"No plan was found in {self.seconds:.2g} s, though one may exist."
        return None if self.stopped else replace(line, verdict=Verdict.UNKNOWN, reason=reason)

    def _without(self, line: Closure) -> Problem:
        lifted = set(pins_on(self.problem, line.floors))
        rules = tuple(rule for rule in self.problem.constraints if rule not in lifted)
        return giving_up(self.problem, line.floors).apply(replace(self.problem, constraints=rules))

    def _limits(self, without: Problem) -> list[Constraint]:
        """The hard constraints that would have to be added. Rooms over-full today are let be."""
        today = score(without, without.today)
        hard = {member.key for member, _ in without.asked if member.mode == Mode.HARD}
        rooms = [room for room in without.open_rooms if not is_overfull(without, today, room.id)]
        limits = [Constraint("seats", room.id, (), Mode.HARD) for room in rooms if room.seats]
        by_area = [room for room in rooms if without.unit is not Unit.DESKS or not room.seats]
        limits += [Constraint("capacity", room.id, (), Mode.HARD) for room in by_area]
        return [limit for limit in limits if limit.key not in hard]

    def _solve(self, problem: Problem, explained: bool) -> Result:
        ended = _Either(self.stop)

        def watch(result: Result) -> None:
            if result.status is Status.INFEASIBLE and not explained:
                ended.set()

        return solve(
            problem,
            time_limit=self.seconds,
            seed=self.seed,
            start=self.start,
            threads=self.threads,
            on_progress=watch,
            stop=ended,
        )


class _Either(threading.Event):
    """Set once it is, or once another is."""

    def __init__(self, other: threading.Event | None) -> None:
        super().__init__()
        self._other = other

    def is_set(self) -> bool:
        return super().is_set() or (self._other is not None and self._other.is_set())


def _conflict(problem: Problem, result: Result) -> str:
    conflict = result.explanation.conflict if result.explanation else ()
    wishes = listing([group.text for group in grouped(problem, conflict)], most=3)
    return f"These cannot hold together: {wishes}." if wishes else "No plan can meet the hard rules."


def _choices(trials: _Trials, table: Savings) -> Iterator[Closure]:
    """The best found of one floor, two, and so on, and then the number for which none was."""
    if table.best is None:
        return
    yield replace(table.best, scope=Scope.CHOICE)
    floors = [line for line in table.lines if line.scope is Scope.FLOOR]
    nothing = next(line for line in table.lines if line.scope is Scope.NOTHING)
    known = {frozenset(line.floors): line for line in table.lines}
    able = [line for line in floors if line.verdict is Verdict.YES]
    proposals = _Proposals(trials.problem, able, nothing.merit)
    for size in count(2):
        found = [line for line in table.possible if len(line.floors) == size]
        solves = 0
        for _ in range(SETS_FOR_A_CHOICE):
            if trials.stopped or solves >= SOLVES_FOR_A_CHOICE * (1 if found else 2):
                break
            if (chosen := proposals.next(size)) is None:
                break
            line = known.get(chosen) or trials.counted(line_for(trials.problem, Scope.CHOICE, chosen))
            if line.verdict is Verdict.WAITING:
                line, solves = trials.solved(line), solves + 1
            if line.verdict is Verdict.NO:
                proposals.rule_out(chosen)
            elif line.verdict is Verdict.YES:
                found.append(line)
        if not found:
            if not trials.stopped:
                yield _no_more(trials, floors, size, proposals.exhausted)
            return
        yield replace(max(found, key=lambda line: line.merit), scope=Scope.CHOICE)


def _no_more(trials: _Trials, floors: Sequence[Closure], size: int, exhausted: bool) -> Closure:
    line = Closure(Scope.CHOICE, f"Any {size} floors", verdict=Verdict.NO)
    problem = trials.problem
    # Closing more makes things harder, except that it frees those who must stay where they are.
    only_harder = not any(
        kind_of(rule.kind).counts_moves and rule.mode == Mode.HARD for rule in problem.constraints
    )
    open_to_doubt = [floor for floor in floors if floor.verdict is not Verdict.NO or not only_harder]
    if len(open_to_doubt) < size:
        return replace(line, reason="The other floors cannot go even alone.")
    for measure in reversed(_limiting(problem)):
        smallest = sorted(open_to_doubt, key=lambda line: _supply(problem, measure, line.floors))[:size]
        chosen = [line.floors[0] for line in smallest]
        if _supply(problem, measure, chosen) > _spare(problem, measure):
            counted = trials.counted(line_for(problem, Scope.CHOICE, chosen))
            if counted.verdict is Verdict.NO:
                return replace(line, reason=f"Even without the smallest: {counted.reason}")
    if exhausted and only_harder and all(floor.verdict is Verdict.YES for floor in open_to_doubt):
        return replace(line, reason="Every such choice leaves a shortage or breaks a hard rule.")
    return replace(line, verdict=Verdict.UNKNOWN, reason="None was found, though one may exist.")


class _Proposals:
    """Sets of floors that leave enough area and desks, the most promising first: a knapsack.

    A set promises the sum of what its floors gain alone.
    """

    def __init__(self, problem: Problem, lines: Sequence[Closure], merit_of_none: float) -> None:
        self._floors = [line.floors[0] for line in lines]
        self._losses = np.array([merit_of_none - line.merit for line in lines])
        self._limits = [
            LinearConstraint(
                [_supply(problem, measure, [f]) for f in self._floors], ub=_spare(problem, measure)
            )
            for measure in _limiting(problem)
        ]
        self._open: set[frozenset[Floor]] = set()
        """Proposed, and not ruled out."""
        self.exhausted = False
        """Whether every set of the size last asked for is proven impossible."""

    def next(self, size: int) -> frozenset[Floor] | None:
        tried = [self._not_all_of(floors) for floors in self._open if len(floors) == size]
        ones = np.ones(len(self._floors))
        rows = [LinearConstraint(ones, size, size), *self._limits, *tried]
        found = milp(self._losses, constraints=rows, integrality=ones, bounds=Bounds(0, 1))
        self.exhausted = found.status == 2 and not tried  # 2 is SciPy's code for infeasible
        if found.x is None:
            return None
        chosen = frozenset(floor for floor, taken in zip(self._floors, found.x, strict=True) if taken > 0.5)
        self._open.add(chosen)
        return chosen

    def rule_out(self, floors: frozenset[Floor]) -> None:
        """And with it every set that holds it."""
        self._open.discard(floors)
        self._limits.append(self._not_all_of(floors))

    def _not_all_of(self, floors: frozenset[Floor]) -> LinearConstraint:
        return LinearConstraint([float(floor in floors) for floor in self._floors], ub=len(floors) - 1)


def _limiting(problem: Problem) -> list[Measure]:
    """A room whose seats are not recorded could seat any number."""
    return list(Measure) if all(room.seats for room in problem.open_rooms) else [Measure.SIZE]


def _supply(problem: Problem, measure: Measure, floors: Sequence[Floor]) -> float:
    rooms = (room for floor in floors for room in problem.floors[floor] if room.available)
    return sum(room.area if measure is Measure.SIZE else room.seats for room in rooms)


def _spare(problem: Problem, measure: Measure) -> float:
    slack = FIT_TOLERANCE * len(problem.open_rooms)
    return _supply(problem, measure, list(problem.floors)) - peak(problem, measure, problem.entity) + slack
