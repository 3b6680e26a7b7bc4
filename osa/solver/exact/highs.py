"""Every call to HiGHS. Make them on threads of our own: HiGHS fixes its thread count for each caller."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from osa.solver.arrays import Array
from osa.solver.clock import Clock
from osa.solver.exact.formulation import Formulation
from osa.solver.exact.programme import Programme
from osa.solver.instance import Instance

Status = highspy.HighsModelStatus

PROOF_ONLY: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_find_analytic_centre": False,
    "mip_lp_solver": "ipx",
}
"""With a good plan in hand, HiGHS's own hunt for one only delays the proof. So does simplex at the root."""

QUICK: dict[str, Any] = {"mip_pscost_minreliable": 0, "mip_find_analytic_centre": False}
"""For small models with a fraction of a second each, where strong branching never pays back."""
QUICK_SECONDS = 0.3

COST_RANGE = 1e7
"""The largest cost that HiGHS is given, where the smallest that matters is about 1."""
_TRUSTED = (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit)


@dataclass(frozen=True)
class Relaxation:
    bound: float
    values: Array


@dataclass(frozen=True)
class Outcome:
    placement: Array | None = None
    bound: float = -np.inf
    """Infinite where no plan exists."""


@dataclass(frozen=True)
class _Pricing:
    """Costs that HiGHS can tell apart. None is above the true one, so a bound on these is a bound."""

    cost: Array
    scale: float
    constant: float
    coarse: bool = False
    """HiGHS's tolerances, and the rounding of its sums, may then be as large as a small wish."""

    def bound(self, objective: float) -> float:
        doubt = 1e-6 + 1e-13 * abs(objective) if self.coarse else 0
        return (objective - doubt) * self.scale + self.constant


def _pricings(programme: Programme, scale: float) -> Iterator[_Pricing]:
    """Where costs span more than HiGHS resolves: first the huge ones cut down, then the tiny ones dropped.

    The first proves a plan that pays no huge cost. The second comes close to one that does.
    """
    cost = programme.cost
    yield _Pricing((cost / scale).clip(max=COST_RANGE), scale, programme.constant)
    if (coarse := cost.max(initial=0) / COST_RANGE) > scale:
        resolved = np.where(cost < coarse / 1_000, 0, cost / coarse)
        yield _Pricing(resolved, coarse, programme.constant, coarse=True)


def _pays_in_full(programme: Programme, pricing: _Pricing, values: Array) -> bool:
    """Whether a solution makes no use of a cost that was cut down."""
    return bool(values[programme.cost / pricing.scale > COST_RANGE].sum() < 1e-9)


def relax(programme: Programme, scale: float, clock: Clock) -> Relaxation | None:
    """The optimum of the linear relaxation, if it has one and there is time to find it."""
    best = None
    for pricing in _pricings(programme, scale):
        highs = _loaded(programme, pricing, clock, integer=False, solver="ipm")
        for callback in (highs.cbIpmInterrupt, highs.cbSimplexInterrupt):
            callback.subscribe(lambda event: event.interrupt(clock.over))
        highs.run()
        if highs.getModelStatus() != Status.kOptimal:
            break
        bound = pricing.bound(highs.getInfo().objective_function_value)
        best = Relaxation(max(bound, best.bound if best else bound), np.array(highs.getSolution().col_value))
        if _pays_in_full(programme, pricing, best.values):
            break
    return best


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
    """Solve the integer programme. `best` gives the start, and any better placement found meanwhile.

    Where the programme only bounds some rule, the placement may cost more than HiGHS thought, or break it.
    """
    bound, solutions = branch(
        instance,
        formulation,
        clock,
        best=best,
        on_values=lambda values: on_placement(formulation.placement(values, best())),
        on_bound=on_bound,
        **options,
    )
    if not solutions:
        return Outcome(None, bound)
    placements = (formulation.placement(values, best()) for values in solutions)
    (broken, penalty), placement = min(((instance.rank(p), p) for p in placements), key=lambda pair: pair[0])
    # HiGHS lets its rows be off by a millionth, so its optimum can lie a little under the true penalty.
    if not broken and penalty - bound < 1e-3 * instance.typical_costs.min():
        bound = penalty
    return Outcome(placement, bound)


def branch(
    instance: Instance,
    formulation: Formulation,
    clock: Clock,
    *,
    best: Callable[[], Array | None],
    on_values: Callable[[Array], object] = lambda _: None,
    on_bound: Callable[[float], object],
    **options: Any,
) -> tuple[float, list[Array]]:
    """The bound that branching reaches, and the best solution under each pricing that it took."""
    programme, bound, solutions = formulation.programme, -np.inf, list[Array]()
    if not len(programme.cost):
        return np.inf, []
    for pricing in _pricings(programme, scale_of(instance)):
        gap = min(instance.tolerance / pricing.scale, 1e-3) / 2
        highs = _loaded(programme, pricing, clock, mip_rel_gap=0.0, mip_abs_gap=gap, **options)
        _run(highs, formulation, pricing, clock, best, on_values, on_bound)
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):  # it is never unbounded
            return (bound if solutions else np.inf), solutions
        if status in _TRUSTED and np.isfinite(info.mip_dual_bound):
            bound = max(bound, pricing.bound(info.mip_dual_bound))
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            break
        solutions.append(np.array(highs.getSolution().col_value))
        if clock.over or _pays_in_full(programme, pricing, solutions[-1]):
            break
    return bound, solutions


def scale_of(instance: Instance) -> float:
    """HiGHS's tolerances are absolute, so costs are divided by this to be alike whatever the weights."""
    costs = instance.typical_costs
    return float(min(np.median(costs) / 10, costs.min()))


def _run(
    highs: highspy.Highs,
    formulation: Formulation,
    pricing: _Pricing,
    clock: Clock,
    best: Callable[[], Array | None],
    on_values: Callable[[Array], object],
    on_bound: Callable[[float], object],
) -> None:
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
        if np.isfinite(objective := event.data_out.mip_dual_bound):
            on_bound(pricing.bound(objective))
        event.interrupt(clock.over)

    def pass_on(event: Any) -> None:
        on_values(np.array(event.data_out.mip_solution))

    highs.cbMipUserSolution += inject
    highs.cbMipInterrupt += look_up
    highs.cbMipImprovingSolution += pass_on
    if (values := fresh_values()) is not None:
        start = highspy.HighsSolution()
        start.col_value = values.tolist()
        highs.setSolution(start)
    highs.run()


def _loaded(
    programme: Programme, pricing: _Pricing, clock: Clock, integer: bool = True, **options: Any
) -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    matrix, lower, upper = programme.rows()
    for name, value in {"output_flag": False, "threads": 1, "time_limit": clock.left, **options}.items():
        highs.setOptionValue(name, value)
    rows, columns = matrix.shape
    highs.passModel(
        columns, rows, matrix.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0,
        pricing.cost, np.zeros(columns), programme.ceiling, lower, upper,
        matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data,
        (programme.integer & integer).astype(np.int32),
    )  # fmt: skip
    return highs
