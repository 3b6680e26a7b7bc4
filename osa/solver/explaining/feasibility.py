"""Whether hard rules can hold together. Annealing can show that they can; only HiGHS that they cannot."""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from osa.solver.arrays import Array, indicator, renumbering
from osa.solver.clock import Clock
from osa.solver.compiling import is_compiled
from osa.solver.exact import highs
from osa.solver.exact.options import all_options
from osa.solver.exact.tight import fits, tight
from osa.solver.instance import ALONE, IN_ROOMS, LIMIT, RELATED, Instance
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
    """Ask HiGHS for any plan at all. The bound is 0, or infinite where there is none."""
    bare = instance.with_only(instance.rules[instance.hard])
    return highs.optimise(bare, tight(bare, all_options(bare)), clock) if fits(bare) else highs.Outcome()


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
    rules = instance.rules[chosen]
    on_entity, pair = rules["shape"] != LIMIT, rules["shape"] == RELATED
    entities = np.union1d(rules["subject"][on_entity], rules["target"][pair])
    # Entities that no rule names can all go to one room, as long as one is sure to have no limit or owner.
    if np.isin(rules["shape"], [ALONE, LIMIT]).sum() >= instance.rooms:
        entities = np.arange(instance.entities)
    number = renumbering(entities, instance.entities)
    rules["subject"][on_entity], rules["target"][pair] = (
        number[rules["subject"][on_entity]],
        number[rules["target"][pair]],
    )
    return replace(
        instance.with_only(rules),
        load=instance.load[entities],
        present=instance.present[entities],
        entity_sets=instance.entity_sets[:, entities],
    ), entities


def _distances(instance: Instance, placement: Array, origin: int) -> Array:
    """How far each rule is from one, through hard pairs, the rooms that hard rules name, and shared rooms."""
    rules, count = instance.rules, instance.entities
    first = rules["subject"] + count * (rules["shape"] == LIMIT)
    second = np.where(rules["shape"] == RELATED, rules["target"], first)
    wishes = rules[(rules["shape"] == IN_ROOMS) & rules["wanted"] & instance.hard]
    wishes = wishes[np.diff(instance.room_sets.indptr)[wishes["target"]] <= 20]
    wish, room = instance.room_sets[wishes["target"]].nonzero()
    tails = np.concatenate([first[instance.hard], wishes["subject"][wish], np.arange(count)])
    heads = np.concatenate([second[instance.hard], count + room, count + placement])
    graph = indicator(tails, heads, (count + instance.rooms,) * 2)
    steps = dijkstra(graph, directed=False, indices=[first[origin], second[origin]], min_only=True)
    distances = steps[first] + steps[second]
    distances[origin] = -1
    return np.asarray(distances)
