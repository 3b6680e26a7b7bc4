"""Rows for teams that stay on one floor or keep rooms to themselves, and for rooms that are left empty."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from osa.rules.shapes import Measure
from osa.solver.arrays import Array, Matrix, one_hot, row
from osa.solver.exact.cohorts import hard_limits
from osa.solver.exact.formulation import Formulation, cells, weighed
from osa.solver.exact.programme import scaled, summed, total, value
from osa.solver.instance import OWN, TOGETHER, VACANT, Instance


def charge_scatter(model: Formulation) -> None:
    """Each team picks a main floor and a main building, and pays for heads elsewhere and further floors."""
    instance, programme = model.instance, model.programme
    teams, floors = instance.of_shape(TOGETHER), instance.on_floor.shape[0]
    if not len(teams) or floors < 2:
        return
    members = instance.entity_sets[teams["subject"]]
    team, cohort = members.nonzero()
    at_team, at_cohort = cells(team, floors), cells(cohort, floors)
    main, strays = _main_place(model, teams, model.on_floors)
    share = scaled(np.repeat(1 / model.cohorts.counts[cohort], floors), model.on_floors[at_cohort])
    further = programme.slack(
        total(share, -main[at_team]), 0, np.repeat(teams["weight"], floors), binary=True, owners=at_team
    )

    # Without these, the relaxation would seat a team that is larger than any floor at no cost.
    people = instance.daily_load[:, Measure.PEOPLE].mean(axis=1)
    desks = np.tile(instance.on_floor @ hard_limits(instance)[:, Measure.PEOPLE], len(teams))
    small = np.flatnonzero(desks < np.repeat(members @ (people * model.cohorts.counts), floors))
    there = weighed(members * people, model.on_floors)[small]
    astray = summed(scaled(np.repeat(people[cohort], floors), strays), at_team, len(desks))[small]
    programme.require(total(there, -astray, -scaled(desks[small], main[small])), upper=0)
    programme.require(total(there, -scaled(desks[small], total(main, further)[small])), upper=0)

    buildings = one_hot(instance.building_of_floor, instance.building.max() + 1).T
    if buildings.shape[0] > 1 and len(soft := teams[np.isfinite(teams["weight"])]):
        by_building = sparse.kron(sparse.eye_array(instance.entities), buildings, format="csr")
        _main_place(model, soft, by_building @ model.on_floors)


def _main_place(model: Formulation, teams: Array, located: Matrix) -> tuple[Matrix, Matrix]:
    """By team and place, whether it is the main one. By member and place, who is there though it is not."""
    instance, programme = model.instance, model.programme
    places, members = located.shape[0] // instance.entities, instance.entity_sets[teams["subject"]]
    team, cohort = members.nonzero()
    heads = weighed(members * instance.heads, located)

    def fullest(known: Array) -> Array:
        return np.asarray(
            one_hot(value(heads, known).reshape(-1, places).argmax(axis=1), places).toarray().ravel()
        )

    main = programme.switches(len(teams) * places, fullest)
    programme.require(summed(main, np.repeat(np.arange(len(teams)), places), len(teams)), 1, 1)
    at_home = scaled(np.repeat(model.cohorts.counts[cohort], places), main[cells(team, places)])
    cost = np.repeat(teams["weight"][team] * instance.heads[cohort], places)
    return main, programme.slack(total(located[cells(cohort, places)], -at_home), 0, cost)


def charge_sharing(model: Formulation, overuse: Matrix | None = None) -> None:
    """A room is one team's own, or else each team in it pays. `overuse` is by room, as a mean over days."""
    for teams in layers(model.instance):
        _charge_layer(model, teams, overuse)


def layers(instance: Instance) -> Iterator[Array]:
    """The OWN rules, in batches whose sets have no member in common. `each group` makes just one."""
    left = instance.of_shape(OWN)
    while len(left):
        taken, in_layer = np.zeros(instance.entities, bool), np.zeros(len(left), bool)
        for number, team in enumerate(left["subject"]):
            if not taken[members := row(instance.entity_sets, team)].any():
                taken[members] = in_layer[number] = True
        yield left[in_layer]
        left = left[~in_layer]


def _charge_layer(model: Formulation, teams: Array, overuse: Matrix | None) -> None:
    instance, programme, counts = model.instance, model.programme, model.cohorts.counts
    rooms, members = instance.rooms, instance.entity_sets[teams["subject"]]
    team, cohort = members.nonzero()
    room, most = np.tile(np.arange(rooms), len(teams)), model.most_occupants.clip(1)
    inside, crowd = (weighed(who, model.assigned) for who in (members, np.ones((1, instance.entities))))

    def has_it_alone(known: Array) -> Array:
        return np.asarray(value(inside, known) == value(crowd, known)[room].clip(1))

    own = programme.switches(len(room), has_it_alone)
    owned = programme.defined(summed(own, room, rooms))
    fullest = np.minimum(counts[cohort, None], most).ravel()
    share = scaled(1 / fullest, model.assigned[cells(cohort, rooms)])
    at_team = cells(team, rooms)
    shared = programme.slack(
        total(share, -own[at_team]), 0, np.repeat(teams["weight"], rooms), binary=True, owners=at_team
    )
    programme.require(total(shared, owned[room]), upper=1)
    outsiders = total(crowd, -summed(inside, room, rooms))
    programme.require(total(outsiders, scaled(most, owned)), upper=most)

    # The rest only tightens the relaxation: a team needs enough rooms, and sharing takes two.
    used = total(own, shared)
    programme.require(total(inside, -scaled(most[room], used)), upper=0)
    if overuse is not None:
        area = weighed(members * instance.daily_load[:, Measure.SIZE].mean(axis=1), model.assigned)
        programme.require(total(area, -overuse[room], -scaled(instance.area[room], used)), upper=0)
    sharers = programme.defined(total(summed(shared, room, rooms), outsiders), ceiling=np.inf, integer=False)
    programme.require(total(2 * shared, -sharers[room]), upper=0)


def charge_vacating(model: Formulation, in_use: Matrix) -> None:
    """`in_use` is by room: above 0 where anyone is in it, and at most 1."""
    if len(rules := model.instance.of_shape(VACANT)):
        rule, room = model.instance.room_sets[rules["subject"]].nonzero()
        model.programme.slack(in_use[room], 0, rules["weight"], binary=True, owners=rule)
