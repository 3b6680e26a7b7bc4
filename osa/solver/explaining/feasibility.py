"""Whether hard rules can hold together. Annealing can show that they can; only HiGHS that they cannot."""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from osa.rules.shapes import Measure
from osa.solver.arrays import Array, indicator
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact import highs
from osa.solver.exact.cohorts import restricted, sets_named
from osa.solver.exact.floors import floor_bound
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.instance import (
    ALONE,
    ANY,
    IN_ROOMS,
    LIMIT,
    ON_ENTITY,
    ON_SET,
    OWN,
    RELATED,
    VACANT,
    WITHIN,
    Instance,
)
from osa.solver.search.annealer import Annealer

SUSPECTS = 6


def can_hold(instance: Instance, rules: Array, hint: Array, clock: Clock) -> bool | None:
    """`rules` are places in `instance.rules`, and `hint` a placement to start from. None means not known."""
    part, entities = reduced_to(instance, rules)
    if not part.entities or not part.broken(start := hint[entities]).any():
        return True
    if clock.over:
        return None
    if is_compiled():
        found = Annealer(part, np.random.default_rng(0)).run(start, 1_000 * part.entities, 0.5, clock)
        if not part.broken(found).any():
            return True
    outcome = decide(part, clock)
    if outcome.placement is not None and not part.broken(outcome.placement).any():
        return True
    return False if outcome.bound == np.inf else None


def decide(instance: Instance, clock: Clock) -> highs.Outcome:
    """Ask HiGHS for any plan at all. The bound is infinite where there is none."""
    bare = instance.with_only(instance.rules[instance.hard])
    # What no limit measures would only tell entities apart needlessly.
    measured = np.isin(list(Measure), bare.of_shape(LIMIT)["aspect"])
    bare = replace(
        bare, load=bare.load * measured, present=bare.present if measured.any() else bare.present * 0
    )
    if fits(bare):
        return highs.optimise(bare, tight(bare, all_options(bare)), clock)
    return highs.Outcome(bound=floor_bound(bare, clock))


def impossible_part(instance: Instance, placement: Array, clock: Clock) -> Array | None:
    """Hard rules that cannot hold together, sought in widening circles round those that a placement breaks.

    They come nearest first. Small circles are quick to judge whatever the size of the whole.
    """
    hard, circles = np.flatnonzero(instance.hard), circles_of_trouble(instance, placement)
    count = 4
    while circles and not clock.over:
        for circle in circles if count < len(hard) else circles[:1]:
            patience = clock if count >= len(hard) else clock.within(clock.left / 4)
            if can_hold(instance, circle[:count], placement, patience) is False:
                return np.asarray(circle[:count])
        if count >= len(hard):
            break
        count *= 3
    return None


def circles_of_trouble(instance: Instance, placement: Array) -> list[Array]:
    """For some of the hard rules that a placement breaks: all hard rules, the nearest to it first."""
    hard, suspects = np.flatnonzero(instance.hard), np.flatnonzero(instance.broken(placement) & instance.hard)
    suspects = suspects[:: max(1, len(suspects) // SUSPECTS)].tolist()
    return [hard[np.argsort(_distances(instance, placement, rule)[hard], kind="stable")] for rule in suspects]


def reduced_to(instance: Instance, chosen: Array) -> tuple[Instance, Array]:
    """An instance of just these rules, and the entities that it needs."""
    part = instance.with_only(instance.rules[chosen])
    members = part.entity_sets[sets_named(part.rules)].indices
    named = [part.of_shape(*ON_ENTITY)["subject"], part.of_shape(RELATED)["target"], members]
    # Entities that no rule names can all go to one room, as long as one is sure to have no limit or owner.
    guarded = np.union1d(
        part.of_shape(LIMIT)["subject"], part.room_sets[part.of_shape(VACANT)["subject"]].indices
    )
    owners = np.union1d(
        part.of_shape(ALONE)["subject"], part.entity_sets[part.of_shape(OWN)["subject"]].indices
    )
    has_spare_room = len(guarded) + len(owners) < instance.rooms
    entities = np.unique(np.concatenate(named)) if has_spare_room else np.arange(instance.entities)
    return restricted(part, entities, part.rules), entities


def _distances(instance: Instance, placement: Array, origin: int) -> Array:
    """How far each rule is from one, through hard pairs, what hard rules name, and shared rooms."""
    rules, hard, shape = instance.rules, instance.hard, instance.rules["shape"]
    # The nodes are the entities, the rooms, the sets of entities and the sets of rooms.
    counts = [instance.entities, instance.rooms, instance.entity_sets.shape[0], instance.room_sets.shape[0]]
    rooms, entity_sets, room_sets, nodes = np.cumsum(counts)
    first = rules["subject"] + np.select(
        [shape == LIMIT, np.isin(shape, ON_SET), shape == VACANT], [rooms, entity_sets, room_sets]
    )
    second = np.select(
        [shape == RELATED, np.isin(shape, [ANY, WITHIN])],
        [rules["target"], entity_sets + rules["target"]],
        first,
    )
    links = [(first[hard], second[hard]), (np.arange(instance.entities), rooms + placement)]

    wishes = rules[(shape == IN_ROOMS) & rules["wanted"] & hard]
    wishes = wishes[np.diff(instance.room_sets.indptr)[wishes["target"]] <= 20]
    teams, empty = sets_named(rules[hard]), rules["subject"][(shape == VACANT) & hard]
    for owners, sets, offset in (
        (wishes["subject"], instance.room_sets[wishes["target"]], rooms),
        (entity_sets + teams, instance.entity_sets[teams], 0),
        (room_sets + empty, instance.room_sets[empty], rooms),
    ):
        owner, member = sets.nonzero()
        links.append((owners[owner], offset + member))
    tails, heads = np.hstack(links)
    graph = indicator(tails, heads, (nodes, nodes))
    steps = dijkstra(graph, directed=False, indices=[first[origin], second[origin]], min_only=True)
    distances = steps[first] + steps[second]
    distances[origin] = -1
    return np.asarray(distances)
