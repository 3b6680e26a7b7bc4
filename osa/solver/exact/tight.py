"""The default formulation. docs/model.md gives its equations."""

from collections import Counter

import numpy as np
from scipy import sparse

from osa.domain.shapes import Relation
from osa.solver.arrays import Array, Matrix, indicator
from osa.solver.exact.options import Options
from osa.solver.exact.programme import Formulation, Programme, scaled, total
from osa.solver.instance import LIMIT, RELATED, Instance

MOST_CELLS = 500_000
MOST_NONZEROS = 5_000_000


def fits(instance: Instance) -> bool:
    """Whether the model is small enough to build. It grows as entities × rooms."""
    pairs = instance.of_shape(RELATED)
    listed = [instance.rooms, instance.adjacent.nnz, 0 if instance.nearby is None else instance.nearby.nnz]
    nonzeros = np.bincount(pairs["aspect"], minlength=len(Relation)) @ listed
    return instance.entities * instance.rooms <= MOST_CELLS and bool(nonzeros <= MOST_NONZEROS)


def tight(instance: Instance, options: Options) -> Formulation:
    programme = Programme(instance.constant)
    programme.choices(options.cost)
    programme.require(options.members.T, 1, 1)

    option, entity = options.members.nonzero()
    cells = entity.astype(int) * instance.rooms + options.room[option]
    assigned = indicator(cells, option, (instance.entities * instance.rooms, len(options)))

    private = _by_room(instance, options, options.exclusive)
    if options.exclusive.all():
        programme.require(private, upper=1)
    else:
        shared = programme.defined(-private, plus=1)
        _keep_out_of_private_rooms(programme, instance, options, shared)
        if instance.excess_weight:
            _charge_overuse(programme, instance, options, shared)
        _charge_limits(programme, instance, options, shared)
    _charge_pairs(
        programme, instance, instance.rules[(instance.rules["shape"] == RELATED) & ~options.priced], assigned
    )

    def choices_for(placement: Array) -> Array | None:
        chosen = options.matching(placement)
        return chosen if options.members[chosen].nnz == instance.entities else None

    return Formulation(programme, assigned, instance.rooms, choices_for)


def pair_rows(instance: Instance, pairs: Array, relation: Relation, assigned: Matrix) -> tuple[Matrix, Array]:
    """A row for each pair and room, and the pair that it belongs to.

    The row is the subject's presence in the room, minus the target's in the related rooms where the
    relation is wanted, and plus it where not. A broken pair exceeds exactly one of its rows.
    """
    rooms = np.arange(instance.rooms)
    subject, target = (
        assigned[(pairs[end][:, None] * len(rooms) + rooms).ravel()] for end in ("subject", "target")
    )
    sign = sparse.diags_array(np.where(pairs["wanted"], -1.0, 1.0))
    rows = subject + sparse.kron(sign, instance.related(relation, rooms), format="csr") @ target
    possible = np.diff(subject.indptr) > 0
    return rows[possible], np.repeat(pairs, len(rooms))[possible]


def rounded(sizes: Array, area: Array, divisor: float) -> tuple[Array, Array, Array]:
    """Mixed-integer rounding of Σ size·x − over ≤ area by a divisor: the factors of x, over and the limit."""
    whole, part = np.divmod(area / divisor + 1e-9, 1)
    part = (part - 1e-9).clip(0)
    step = divisor * (1 - part)
    count, rest = np.divmod(sizes / divisor, 1)
    return step * count + divisor * (rest - part).clip(0), step * whole, part > 1e-3


def commonest(sizes: Array) -> list[float]:
    return [size for size, _ in Counter(sizes[sizes > 0].tolist()).most_common(2)]


def _by_room(instance: Instance, options: Options, factors: Array) -> Matrix:
    """For each room, the sum of its options times their factors."""
    at = np.flatnonzero(factors)
    return sparse.csr_array(
        (factors[at].astype(float), (options.room[at], at)), (instance.rooms, len(options))
    )


def _keep_out_of_private_rooms(
    programme: Programme, instance: Instance, options: Options, shared: Matrix
) -> None:
    # One row a room. A row for each entity and room hardly lifts the bound, and doubles the time to a proof.
    sharers = np.diff(options.members.indptr) * ~options.exclusive
    most = np.minimum(np.bincount(options.room, sharers, instance.rooms), len(_sharers(options)))
    programme.require(total(_by_room(instance, options, sharers), -scaled(most, shared)), upper=0)


def _sharers(options: Options) -> Array:
    return np.unique(options.members[~options.exclusive].indices)


def _charge_overuse(programme: Programme, instance: Instance, options: Options, shared: Matrix) -> None:
    # What a piece overflows on its own is in its cost, which leaves at most the room's area to count here.
    area = instance.area
    sizes = np.minimum(options.members @ instance.size, area[options.room]) * ~options.exclusive
    over = programme.slack(
        total(_by_room(instance, options, sizes), -scaled(area, shared)), 0, instance.excess_weight
    )
    for divisor in commonest(instance.size[_sharers(options)]):
        factors = rounded(sizes, area[options.room], divisor)[0]
        _, limit, cuts = rounded(area, area, divisor)
        programme.require(
            total(_by_room(instance, options, factors), -over, -scaled(limit, shared))[cuts], upper=0
        )


def _charge_limits(programme: Programme, instance: Instance, options: Options, shared: Matrix) -> None:
    loads = options.members @ instance.load * ~options.exclusive[:, None]
    for measure, load in enumerate(loads.T):
        limits = instance.of_shape(LIMIT)
        limits = limits[(limits["aspect"] == measure) & (limits["most"] < instance.load[:, measure].sum())]
        rooms = limits["subject"]
        excess = total(_by_room(instance, options, load)[rooms], -scaled(limits["most"], shared[rooms]))
        charge_excess(
            programme, excess, 0, instance.load[:, measure].sum() - limits["most"], limits["weight"]
        )


def charge_excess(
    programme: Programme, load: Matrix, upper: Array | float, worst: Array, weight: Array
) -> None:
    """Charge each weight once if its load is over the upper limit, which it is by `worst` at most."""
    reach = np.where(np.isinf(weight), 1, np.maximum(worst, 1))
    programme.slack(scaled(1 / reach, load), upper / reach, weight, binary=True)


def _charge_pairs(programme: Programme, instance: Instance, pairs: Array, assigned: Matrix) -> None:
    for relation in Relation:
        chosen = pairs[pairs["aspect"] == relation]
        if not len(chosen):
            continue
        if relation is Relation.NEAR and instance.nearby is None:
            rows, owners = _floor_rows(programme, instance, chosen, assigned)
        else:
            rows, owners = pair_rows(instance, chosen, relation, assigned)
        programme.slack(rows, ~owners["wanted"], owners["weight"])


def _floor_rows(
    programme: Programme, instance: Instance, pairs: Array, assigned: Matrix
) -> tuple[Matrix, Array]:
    """As `pair_rows`, with one row a floor."""
    involved, ends = np.unique([pairs["subject"], pairs["target"]], return_inverse=True)
    floors = instance.on_floor.shape[0]
    picked = sparse.eye_array(instance.entities, format="csr")[involved]
    on = programme.defined(sparse.kron(picked, instance.on_floor, format="csr") @ assigned)
    subject, target = (on[(end[:, None] * floors + np.arange(floors)).ravel()] for end in ends.reshape(2, -1))
    owners = np.repeat(pairs, floors)
    return subject + scaled(np.where(owners["wanted"], -1, 1), target), owners
