"""The default formulation. docs/proofs.md gives its equations."""

from collections import Counter

import numpy as np
from scipy import sparse

from osa.rules.shapes import Measure, Relation
from osa.solver.arrays import Array, Matrix
from osa.solver.exact.cohorts import Cohorts, sets_named
from osa.solver.exact.distances import charge_distances
from osa.solver.exact.formulation import Formulation
from osa.solver.exact.options import Options
from osa.solver.exact.programme import Programme, scaled, stacked, total, value
from osa.solver.exact.relations import charge_any, charge_neighbours, charge_pairs
from osa.solver.exact.teams import charge_scatter, charge_sharing, charge_vacating
from osa.solver.instance import ANY, LIMIT, OWN, RELATED, VACANT, Instance

MOST_CELLS = 500_000
"""Cohorts × rooms."""
MOST_NONZEROS = 5_000_000
NEIGHBOURS_SHARE = 0.5
"""The variables that the stronger form of adjacency may add, as a share of the options."""


def fits(instance: Instance) -> bool:
    """Whether the model is small enough to build. It grows as cohorts × rooms."""
    if instance.entities * instance.rooms > MOST_NONZEROS:
        return False
    leaders = Cohorts.alike(instance).leaders
    listed = [instance.rooms, instance.adjacent.nnz, 0 if instance.nearby is None else instance.nearby.nnz]
    nonzeros = np.bincount(leaders.of_shape(RELATED, ANY)["aspect"], minlength=len(Relation)) @ listed
    memberships = leaders.entity_sets[sets_named(leaders.rules)].nnz
    nonzeros += instance.rooms * (10 * memberships + (instance.days - 1) * 4 * leaders.entities)
    return leaders.entities * instance.rooms <= MOST_CELLS and bool(nonzeros <= MOST_NONZEROS)


def tight(instance: Instance, options: Options, exact: bool | None = None) -> Formulation:
    """`exact` overrules the choice, by size, of whether distances are exact or only bounded."""
    cohorts, programme = options.cohorts, Programme(instance.constant)
    programme.choices(options.cost, options.most)
    programme.require(options.members.T, cohorts.counts, cohorts.counts)
    members = options.members.tocoo()
    cells = members.col.astype(int) * instance.rooms + options.room[members.row]
    assigned = sparse.csr_array(
        (members.data, (cells, members.row)), (len(cohorts) * instance.rooms, len(options))
    )
    model = Formulation(programme, cohorts, assigned, options.matching)

    private, overuse = options.by_room(options.exclusive), None
    if options.exclusive.all():
        programme.require(private, upper=1)
        charge_vacating(model, private)
    else:
        shared = _open_to_sharers(model, options, private)
        overuse = _charge_overuse(model, options, shared) if instance.excess_weight else None
        _charge_limits(model, options, shared)
        charge_vacating(model, total(private, shared))
    rules = model.instance.rules[~options.priced]
    if (rules["shape"] == OWN).any():
        charge_sharing(model, overuse)
    _charge_related(model, options, rules[rules["shape"] == RELATED])
    charge_any(model)
    charge_scatter(model)
    charge_distances(model, exact)
    return model


def rounded(sizes: Array, area: Array, divisor: float) -> tuple[Array, Array, Array]:
    """Mixed-integer rounding of Σ size·x − over ≤ area by a divisor: the factors of x, over and the limit."""
    whole, part = np.divmod(area / divisor + 1e-9, 1)
    part = (part - 1e-9).clip(0)
    step = divisor * (1 - part)
    count, rest = np.divmod(sizes / divisor, 1)
    return step * count + divisor * (rest - part).clip(0), step * whole, part > 1e-3


def commonest(sizes: Array) -> list[float]:
    return [size for size, _ in Counter(sizes[sizes > 0].tolist()).most_common(2)]


def charge_excess(
    programme: Programme, excess: list[Matrix], upper: Array | float, worst: Array, weight: Array
) -> None:
    """Charge each weight once if its row is over the upper limit on any day, as it is by `worst` at most."""
    reach = np.where(np.isinf(weight), 1, np.maximum(worst, 1))
    rows = stacked(*(scaled(1 / reach, day) for day in excess))
    owners = np.tile(np.arange(len(weight)), len(excess))
    programme.slack(rows, (upper / reach)[owners], weight, binary=True, owners=owners)


def _charge_related(model: Formulation, options: Options, pairs: Array) -> None:
    """Adjacent pairs take the stronger form while it adds little to the model."""
    strong = (
        (pairs["aspect"] == Relation.ADJACENT)
        & pairs["wanted"]
        & (options.cohorts.counts[pairs["subject"]] == 1)
    )
    if (
        0 < strong.sum() * model.instance.adjacent.nnz <= NEIGHBOURS_SHARE * len(options)
        and not options.exclusive.all()
    ):
        charge_neighbours(model, pairs[strong], model.assigned @ sparse.diags_array(1.0 - options.exclusive))
        pairs = pairs[~strong]
    charge_pairs(model, pairs)


def _open_to_sharers(model: Formulation, options: Options, private: Matrix) -> Matrix:
    """By room: whether it may hold pieces that are not exclusive."""
    programme, heads = model.programme, options.sizes * ~options.exclusive
    sharers = options.by_room(heads)
    if len(model.instance.of_shape(VACANT)):  # a room may also be shut, which takes its area and seats away
        shared = programme.switches(sharers.shape[0], lambda known: value(sharers, known) > 0.5)
        programme.require(total(private, shared), upper=1)
    else:
        shared = programme.defined(-private, plus=1)
    # One row a room. A row for each entity and room hardly lifts the bound, and doubles the time to a proof.
    most = np.minimum(sharers @ options.most, model.most_occupants).clip(max=len(_sharers(options)))
    programme.require(total(sharers, -scaled(most, shared)), upper=0)
    return shared


def _sharers(options: Options) -> Array:
    """The entities that may share."""
    return np.flatnonzero(np.isin(options.cohorts.of, options.members[~options.exclusive].indices))


def _charge_overuse(model: Formulation, options: Options, shared: Matrix) -> Matrix:
    """Returns each room's overuse, as a mean over the days."""
    instance, programme, area = model.instance, model.programme, model.instance.area
    daily = options.members @ instance.daily_load[:, Measure.SIZE]
    overuse = options.by_room((daily - area[options.room, None]).clip(0).mean(axis=1))
    divisors = commonest(model.cohorts.whole.size[_sharers(options)])
    for day, share in _distinct_days(instance):
        # What a piece overflows on its own is in its cost, which leaves at most the room's area to count.
        sizes = np.minimum(daily[:, day], area[options.room]) * ~options.exclusive
        excess = total(options.by_room(sizes), -scaled(area, shared))
        over = programme.slack(excess, 0, share * instance.excess_weight)
        for divisor in divisors:
            factors = rounded(sizes, area[options.room], divisor)[0]
            _, limit, cuts = rounded(area, area, divisor)
            programme.require(total(options.by_room(factors), -over, scaled(-limit, shared))[cuts], upper=0)
        overuse = total(overuse, share * over)
    return overuse


def _charge_limits(model: Formulation, options: Options, shared: Matrix) -> None:
    instance, days = model.instance, [day for day, _ in _distinct_days(model.instance)]
    for measure in Measure:
        everyone = model.cohorts.whole.daily_load[:, measure].sum(axis=0).max()
        limits = instance.of_shape(LIMIT)
        limits = limits[(limits["aspect"] == measure) & (limits["most"] < everyone)]
        if not len(limits):
            continue
        loads = options.members @ instance.daily_load[:, measure] * ~options.exclusive[:, None]
        room = scaled(limits["most"], shared[limits["subject"]])
        excess = [total(options.by_room(loads[:, day])[limits["subject"]], -room) for day in days]
        charge_excess(model.programme, excess, 0, everyone - limits["most"], limits["weight"])


def _distinct_days(instance: Instance) -> list[tuple[int, float]]:
    """One of each set of days on which the same entities are in, and the share of the week that it is."""
    _, days, counts = np.unique(instance.present, axis=1, return_index=True, return_counts=True)
    return list(zip(days.tolist(), (counts / instance.days).tolist(), strict=True))
