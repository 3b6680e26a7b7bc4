"""Every call to HiGHS. Make them on threads of our own: HiGHS fixes its thread count for each caller."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.exact.programme import Formulation, Programme
from osa.solver.instance import Instance

Status = highspy.HighsModelStatus

PROOF_ONLY: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
}
"""With a good plan in hand, HiGHS's own hunt for one only delays the proof."""

QUICK: dict[str, Any] = {"mip_pscost_minreliable": 0, "mip_find_analytic_centre": False}
"""For small models with a fraction of a second each, where strong branching never pays back."""
QUICK_SECONDS = 0.3


@dataclass(frozen=True)
class Relaxation:
    bound: float
    values: Array


@dataclass(frozen=True)
class Outcome:
    placement: Array | None = None
    bound: float = -np.inf
    """Infinite where no plan exists."""


def relax(programme: Programme, scale: float, clock: Clock) -> Relaxation | None:
    """The optimum of the linear relaxation, if it has one and there is time to find it."""
    highs = _loaded(programme, scale, clock, integer=False, solver="ipm")
    for callback in (highs.cbIpmInterrupt, highs.cbSimplexInterrupt):
        callback.subscribe(lambda event: event.interrupt(clock.over))
    highs.run()
    if highs.getModelStatus() != Status.kOptimal:
        return None
    bound = highs.getInfo().objective_function_value * scale + programme.constant
    return Relaxation(bound, np.array(highs.getSolution().col_value))


def optimise(
    instance: Instance,
    formulation: Formulation,
    clock: Clock,
    *,
    best: Callable[[], Array | None] = lambda: None,
    on_placement: Callable[[Array], object] = lambda _: None,
    on_bound: Callable[[float], object] = lambda _: None,
    **options: Any,
) -> Outcome:
    """Solve the integer programme. `best` gives the start, and any better placement found meanwhile."""
    programme, scale = formulation.programme, scale_of(instance)
    if not len(programme.cost):
        return Outcome(bound=np.inf)
    highs = _loaded(
        programme, scale, clock, mip_rel_gap=0.0, mip_abs_gap=instance.tolerance / scale / 2, **options
    )
    given: Array | None = None

    def fresh_values() -> Array | None:
        nonlocal given
        if (placement := best()) is None or placement is given:
            return None
        given = placement
        return formulation.values(placement)

    def inject(event: Any) -> None:
        if (values := fresh_values()) is not None:
            event.data_in.setSolution(values)

    def look_up(event: Any) -> None:
        on_bound(event.data_out.mip_dual_bound * scale + programme.constant)
        event.interrupt(clock.over)

    def pass_on(event: Any) -> None:
        on_placement(formulation.placement(np.array(event.data_out.mip_solution)))

    highs.cbMipUserSolution += inject
    highs.cbMipInterrupt += look_up
    highs.cbMipImprovingSolution += pass_on
    if (values := fresh_values()) is not None:
        start = highspy.HighsSolution()
        start.col_value = values.tolist()
        highs.setSolution(start)
    highs.run()

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (
        Status.kInfeasible,
        Status.kUnboundedOrInfeasible,
    ):  # no cost is negative, so never unbounded
        return Outcome(bound=np.inf)
    trusted = status in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit)
    bound = info.mip_dual_bound * scale + programme.constant if trusted else -np.inf
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome(None, bound if np.isfinite(bound) else -np.inf)
    placement = formulation.placement(np.array(highs.getSolution().col_value))
    broken, penalty = instance.rank(placement)
    # HiGHS lets its rows be off by a millionth, so its optimum can lie a little under the true penalty.
    if status == Status.kOptimal and not broken and penalty - bound < 100 * instance.tolerance:
        bound = penalty
    return Outcome(placement, bound)


def scale_of(instance: Instance) -> float:
    """HiGHS's tolerances are absolute, so costs are divided by this to be alike whatever the weights."""
    costs = instance.typical_costs
    return float(min(np.median(costs) / 10, costs.min()))


def _loaded(
    programme: Programme, scale: float, clock: Clock, integer: bool = True, **options: Any
) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    matrix, lower, upper = programme.rows()
    for name, value in {"output_flag": False, "threads": 1, "time_limit": clock.left, **options}.items():
        highs.setOptionValue(name, value)
    rows, columns = matrix.shape
    highs.passModel(
        columns, rows, matrix.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0,
        programme.cost / scale, np.zeros(columns), programme.ceiling, lower, upper,
        matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data,
        (programme.integer & integer).astype(np.int32),
    )  # fmt: skip
    return highs
