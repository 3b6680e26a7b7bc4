"""Seeded random problems that are small enough to solve by trying every plan."""

import itertools
import random
from dataclasses import replace

from osa import Constraint, Entity, Mode, Problem, Room, score
from osa.domain.kinds import DEFAULT_WEIGHTS, KINDS, Refers
from osa.domain.problem import with_yielded

FEATURES = ["lab", "step-free"]


def random_problem(seed, hard=0.2, entities=5, rooms=4, constraints=9):
    rng = random.Random(seed)
    room_ids = [f"r{n}" for n in range(rng.randint(2, rooms))]
    entity_ids = [f"e{n}" for n in range(rng.randint(2, entities))]
    lists_nearby = rng.random() < 0.3

    def some(items, most):
        return tuple(rng.sample(items, rng.randint(0, min(most, len(items)))))

    all_rooms = [
        Room(
            id,
            rng.choice([0, 6, 9, 12, 13.5, 18.3, 27]),
            floor=rng.choice("01"),
            building=rng.choice("AAAB"),
            adjacent=some(room_ids, 1),
            nearby=some(room_ids, 2) if lists_nearby else (),
            features=some(FEATURES, 2),
            seats=rng.choice([0, 0, 1, 2]),
            available=id == "r0" or rng.random() < 0.85,
        )
        for id in room_ids
    ]
    all_entities = [
        Entity(
            id,
            rng.choice([0, 4, 6, 6, 9, 13.5, 20.25]),
            people=rng.choice([0, 1, 1, 2]),
            needs=some(FEATURES, 1) if rng.random() < 0.2 else (),
            current_room=rng.choice(room_ids) if rng.random() < 0.3 else "",
        )
        for id in entity_ids
    ]

    def names(refers):
        return {
            Refers.NOTHING: (),
            Refers.ENTITY: (rng.choice(entity_ids),),
            Refers.ROOM: (rng.choice(room_ids),),
            Refers.ROOMS: tuple(rng.sample(room_ids, rng.randint(1, 2))),
            Refers.FEATURES: (rng.choice(FEATURES),),
        }[refers]

    kinds = rng.choices(
        [*list(KINDS.values())[:12], KINDS["same_room"], KINDS["not_sharing"]], k=rng.randint(1, constraints)
    )
    listed = [Constraint(kind.name, names(kind.subject)[0], names(kind.target)) for kind in kinds]
    every = tuple(
        replace(
            constraint,
            mode=Mode.HARD if rng.random() < hard else rng.choice([Mode.SOFT] * 5 + [Mode.OFF]),
            weight=rng.choice([None, None, None, 0, 0.5, 33]),
        )
        for constraint in with_yielded(all_rooms, all_entities, listed)
    )
    weights = {name: rng.choice([0, 0.3, 7, 100]) for name in DEFAULT_WEIGHTS if rng.random() < 0.25}
    return Problem(tuple(all_rooms), tuple(all_entities), every, weights)


def every_plan(problem):
    for rooms in itertools.product([room.id for room in problem.open_rooms], repeat=len(problem.entities)):
        yield dict(zip(problem.entity, rooms, strict=True))


def optimum(problem):
    """The least penalty of any valid plan, or None."""
    scores = (score(problem, plan) for plan in every_plan(problem))
    return min((s.penalty for s in scores if s.valid), default=None)


def possible(problem, constraints):
    part = replace(problem, constraints=tuple(constraints))
    return any(score(part, plan).valid for plan in every_plan(part))
