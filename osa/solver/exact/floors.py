"""A bound from floors instead of rooms. It knows teams, moves and vacating, and stays small on a campus."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from osa.rules.shapes import Measure, Relation
from osa.solver.arrays import Array, Matrix, one_hot, row
from osa.solver.clock import Clock
from osa.solver.exact import highs
from osa.solver.exact.bounds import rounded_down
from osa.solver.exact.cohorts import Cohorts, hard_limits, numbered_rows
from osa.solver.exact.formulation import Formulation, cells, weighed
from osa.solver.exact.options import room_costs
from osa.solver.exact.programme import Programme, scaled, stacked, summed, total
from osa.solver.exact.relations import charge_any, charge_pairs
from osa.solver.exact.teams import charge_scatter
from osa.solver.instance import ALONE, ANY, IN_ROOMS, LIMIT, RELATED, RULE, TOGETHER, VACANT, Instance

MOST_CELLS = 20_000
"""Cohorts × floors. Rules are given up until the model is this small."""
_MOST_COSTS = 20_000_000
"""Rules × places, for a table of what each place costs."""


def floor_bound(
    instance: Instance,
    clock: Clock,
    *,
    known: float = -np.inf,
    best: Callable[[], Array | None] = lambda: None,
    on_bound: Callable[[float], object] = lambda _: None,
) -> float:
    """`known` is a bound that counts only space and privacy, to which the other costs can be added."""
    if not instance.entities:
        return -np.inf
    supply, is_usable = _supply(instance)
    likeness = _as_floors(instance, supply)
    wishes = _team_by_team(likeness)
    on_bound(bound := max(known, instance.least_penalty) + wishes)
    if (cohorts := _small_enough(likeness, len(instance.of_shape(VACANT)) > 0)) is None:
        return bound
    model = _built(instance, cohorts, supply, is_usable, known)
    if not len(cohorts.whole.of_shape(IN_ROOMS, TOGETHER)):  # so nothing is counted twice
        model.programme.constant += wishes
    if relaxation := highs.relax(model.programme, highs.scale_of(instance), clock):
        on_bound(bound := max(bound, relaxation.bound))
    if not clock.over:
        on_bound(bound := max(bound, highs.branch(instance, model, clock, best=best, on_bound=on_bound)[0]))
    return bound


def _small_enough(likeness: Instance, has_vacating: bool) -> Cohorts | None:
    """None where what is left would know no more than a packing of rooms does."""
    for rules in _fewer_and_fewer(likeness):
        if np.isin(rules["shape"], [ALONE, LIMIT]).all() and not has_vacating:
            return None
        cohorts = Cohorts.alike(replace(likeness, rules=rules))
        if len(cohorts) * likeness.rooms <= MOST_CELLS:
            return cohorts
    load = np.column_stack([rounded_down(column, 8) for column in likeness.load.T])
    return Cohorts.alike(replace(cohorts.whole, load=load))


def _fewer_and_fewer(likeness: Instance) -> Iterator[Array]:
    """Pairs go first, then the smaller teams, which fit anywhere, and last the wishes for rooms."""
    yield likeness.rules
    teams, plain = likeness.of_shape(TOGETHER), likeness.of_shape(IN_ROOMS, ALONE, LIMIT)
    teams = teams[np.argsort(-(likeness.entity_sets @ likeness.heads)[teams["subject"]], kind="stable")]
    while len(teams):
        yield np.concatenate([plain, teams])
        teams = teams[: len(teams) // 2]
    yield plain
    yield likeness.of_shape(ALONE, LIMIT)


def _team_by_team(likeness: Instance) -> float:
    """What wishes for rooms and keeping together cost if every floor has room for all. It needs no solver."""
    cohorts = Cohorts.alike(replace(likeness, rules=likeness.of_shape(IN_ROOMS, TOGETHER)))
    leaders, counted = cohorts.leaders, np.zeros(len(cohorts), bool)
    if len(leaders.rules) * leaders.rooms > _MOST_COSTS:
        return 0.0
    costs, paid = room_costs(leaders) * cohorts.counts[:, None], 0.0
    for team in leaders.of_shape(TOGETHER):
        if not counted[members := row(leaders.entity_sets, team["subject"])].any():
            counted[members] = True
            astray = costs[members].min(axis=1) + team["weight"] * (leaders.heads * cohorts.counts)[members]
            split = np.minimum(costs[members], astray[:, None]).sum(axis=0) + team["weight"]
            paid += np.minimum(costs[members].sum(axis=0), split).min()
    return float(paid + costs[~counted].min(axis=1).sum())


def _built(
    instance: Instance, cohorts: Cohorts, supply: Array, is_usable: Array, known: float
) -> Formulation:
    """Entities go to floors, to share or to be alone. Rooms are shared, private or shut, in any fractions."""
    leaders, floors, programme = cohorts.leaders, cohorts.whole.rooms, Programme(instance.constant)
    alone = leaders.of_shape(ALONE)
    privacy = np.bincount(alone["subject"], alone["weight"], len(cohorts))
    private, costs = np.flatnonzero(privacy), room_costs(leaders)

    def counted(cost: Array, counts: Array) -> Matrix:
        possible = np.isfinite(cost)
        return programme.choices(np.where(possible, cost, 0).ravel(), (possible * counts[:, None]).ravel())

    sharing = counted(costs + privacy[:, None], cohorts.counts)
    on_their_own = counted(costs[private], cohorts.counts[private])
    too_small = np.zeros(instance.rooms)
    if len(private):
        least_size, least_days = leaders.size[private].min(), leaders.present.mean(axis=1).min()
        too_small = instance.excess_weight * least_days * (least_size - instance.area).clip(0)
    taken = programme.choices(too_small, is_usable, integer=False)
    shared = programme.choices(np.zeros(instance.rooms), is_usable, integer=False)

    def choices_for(placement: Array) -> Array:
        crowd, floor = np.bincount(placement, minlength=instance.rooms), instance.floor[placement]
        is_private = (crowd[placement] == 1) & (privacy[cohorts.of] > 0)
        own = np.bincount((cohorts.of * floors + floor)[is_private], minlength=len(cohorts) * floors)
        rooms = np.bincount(placement[is_private], minlength=instance.rooms)
        others = cohorts.tally(floor).ravel() - own
        return np.concatenate([others, own[cells(private, floors)], rooms, crowd > rooms])

    assigned = total(sharing, summed(on_their_own, cells(private, floors), sharing.shape[0]))
    model = Formulation(programme, cohorts, assigned, choices_for)
    cohort, floor = np.divmod(np.arange(assigned.shape[0]), floors)
    programme.require(summed(assigned, cohort, len(cohorts)), cohorts.counts, cohorts.counts)
    programme.require(total(taken, shared), upper=1)
    wanted = summed(on_their_own, floor[: on_their_own.shape[0]], floors)
    programme.require(total(wanted, -instance.on_floor @ taken), 0, 0)

    def beyond(amounts: Array, offered: Array) -> Matrix:
        return total(weighed(amounts[None, :], sharing), -instance.on_floor @ scaled(offered, shared))

    space = [scaled(too_small, taken), scaled(np.where(np.isinf(privacy), 0, privacy)[cohort], sharing)]
    for loads in np.moveaxis(leaders.daily_load, 2, 0):
        weight, area = (
            instance.excess_weight / instance.days,
            np.minimum(instance.area, supply[:, Measure.SIZE]),
        )
        space.append(weight * programme.slack(beyond(loads[:, Measure.SIZE], area), 0, weight))
        for measure in Measure:
            programme.require(beyond(loads[:, measure], supply[:, measure]), upper=0)
    if known > instance.constant:
        paid = stacked(*space)
        programme.slack(-summed(paid, np.zeros(paid.shape[0], int), 1), instance.constant - known, 1.0)

    _charge_vacating(instance, model, total(taken, shared))
    charge_pairs(model, leaders.of_shape(RELATED))
    charge_any(model)
    charge_scatter(model)
    return model


def _charge_vacating(instance: Instance, model: Formulation, in_use: Matrix) -> None:
    rules, floors = instance.of_shape(VACANT), model.instance.rooms
    sets = instance.room_sets[rules["subject"]]
    rule, room = sets.nonzero()
    # Overuse would otherwise let people stay on a floor whose rooms are all shut.
    emptier, floor = _covered(instance, sets).nonzero()
    cohort = np.arange(len(model.cohorts))
    left = scaled(
        np.tile(1 / model.cohorts.counts, len(floor)),
        model.assigned[(floor[:, None] + cohort * floors).ravel()],
    )
    owners = np.concatenate([rule, np.repeat(emptier, len(cohort))])
    model.programme.slack(stacked(in_use[room], left), 0, rules["weight"], binary=True, owners=owners)


def _as_floors(instance: Instance, supply: Array) -> Instance:
    """An instance whose rooms are the floors, with only what breaks whichever room of a floor is taken."""
    rules, floors = instance.rules.copy(), instance.on_floor.shape[0]
    shape, aspect, wanted = rules["shape"], rules["aspect"], rules["wanted"]
    sets = sparse.vstack(
        [(instance.room_sets @ instance.on_floor.T).sign(), _covered(instance, instance.room_sets)],
        format="csr",
    )
    like, in_rooms = numbered_rows(sets), shape == IN_ROOMS
    rules["target"][in_rooms] = like[(rules["target"] + ~wanted * instance.room_sets.shape[0])[in_rooms]]
    sets = sets[np.unique(like, return_index=True)[1]]
    in_rooms[in_rooms] = np.diff(sets.indptr)[rules["target"][in_rooms]] != floors * wanted[in_rooms]

    by_floor = (aspect == Relation.NEAR) & (instance.nearby is None) | (aspect == Relation.SAME) & wanted
    related = np.isin(shape, [RELATED, ANY]) & by_floor & (floors > 1)
    aspect[related] = Relation.NEAR
    desks = np.zeros(floors, RULE)
    desks["shape"], desks["subject"], desks["aspect"] = LIMIT, np.arange(floors), Measure.PEOPLE
    desks["most"], desks["weight"] = instance.on_floor @ supply[:, Measure.PEOPLE], np.inf
    kept = in_rooms | related | (shape == ALONE) | (shape == TOGETHER) & (floors > 1)
    return replace(
        instance,
        area=instance.on_floor @ instance.area,
        floor=np.arange(floors),
        building=instance.building_of_floor,
        adjacent=one_hot(np.arange(floors), floors),
        nearby=None,
        room_sets=sets,
        rules=np.concatenate([rules[kept], desks]),
    )


def _covered(instance: Instance, room_sets: Matrix) -> Matrix:
    """Set by floor: whether it holds all the floor's rooms."""
    inside = (room_sets @ instance.on_floor.T).tocsr()
    inside.data = (inside.data == np.diff(instance.on_floor.indptr)[inside.indices]).astype(float)
    inside.eliminate_zeros()
    return inside


def _supply(instance: Instance) -> tuple[Array, Array]:
    """Room by Measure, the most that it can hold. By room, whether anyone may be in it."""
    bans = instance.rules[(instance.rules["shape"] == IN_ROOMS) & instance.hard]
    cohorts = Cohorts.alike(
        replace(instance, rules=bans, load=0 * instance.load, present=0 * instance.present)
    )
    loads = one_hot(cohorts.of, len(cohorts)).T @ np.column_stack([instance.load, np.ones(instance.entities)])
    if len(cohorts.leaders.rules) * instance.rooms <= _MOST_COSTS:
        allowed = np.isfinite(room_costs(cohorts.leaders)).T @ loads
    else:
        allowed = np.tile(loads.sum(axis=0), (instance.rooms, 1))
    return np.minimum(hard_limits(instance), allowed[:, :-1]), allowed[:, -1] > 0
