"""Seeded random problems that are small enough to solve by trying every plan."""

import itertools
import random
import threading
from dataclasses import replace

from osa import Constraint, Entity, Mode, Problem, Room, Status, score, solve
from osa.model import WEEKDAYS, Distance
from osa.rules.catalogue import Catalogue
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS, default_weights
from osa.rules.members import with_yielded

FEATURES = ["lab", "step-free"]
TEAM_KINDS = ["keep_together", "beside", "own_rooms", "within", "vacate", "choice"]


def random_problem(seed, hard=0.2, entities=5, rooms=4, constraints=9):
    """Every rule names single rooms and entities."""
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
    return _with_modes(rng, hard, all_rooms, all_entities, listed)


def random_company(seed, hard=0.2, entities=5, rooms=4, constraints=6, kinds=None):
    """With all that names many at once: sets, the kinds about teams, split rows, days, costs, distances."""
    rng = random.Random(f"company {seed}")
    all_rooms = _company_rooms(rng, rng.randint(max(2, rooms // 2), rooms))
    all_entities = _staff(rng, rng.randint(max(2, entities // 2), entities), [room.id for room in all_rooms])
    the = Catalogue(all_rooms, all_entities)

    def name(register, columns, as_subject=False):
        sets = [f"{column}: {value}" for column in columns for value in register.values(column)]
        each = [f"each {column}" for column in columns if register.values(column)] if as_subject else []
        if register is the.entities:
            sets += ["everyone", *sorted({e.part_of for e in all_entities} - {""})]
        elif as_subject:
            each.append("each room")
        return rng.choice(rng.choice([list(register.by_id), sets, sets, each or sets]))

    def entity(as_subject=False):
        return name(the.entities, ["group", "role", "Contract"], as_subject)

    def room(as_subject=False):
        return name(the.rooms, ["floor", "building", "type"], as_subject)

    def rule(kind):
        subject = room(True) if kind.subject in (Refers.ROOM, Refers.ROOMS) else entity(True)
        targets = {
            Refers.NOTHING: (),
            Refers.ENTITY: (entity(),),
            Refers.ENTITIES: rng.choice([(), (entity(),)]),
            Refers.ROOMS: tuple(dict.fromkeys(room() for _ in range(rng.randint(1, 2)))),
            Refers.FEATURES: (rng.choice(FEATURES),),
        }[kind.target]
        if kind.name == "stay" and rng.random() < 0.5:
            targets = ()
        if kind.name == "beside":
            teams = [
                f"{column}: {value}" for column in ("group", "role") for value in the.entities.values(column)
            ]
            targets = (rng.choice(teams or ["everyone"]),)
        limit = rng.choice([None, 0, 3, 8, 25]) if kind.name == "within" else None
        return Constraint(kind.name, subject, targets, limit=limit)

    names = rng.choices(kinds or [*KINDS, *TEAM_KINDS, *TEAM_KINDS], k=rng.randint(1, constraints))
    problem = _with_modes(rng, hard, all_rooms, all_entities, [rule(KINDS[kind]) for kind in names])
    floors = [f"floor: {value}" for value in the.rooms.values("floor")]
    table = [
        Distance(*rng.sample(ends, 2), rng.choice([1, 7, 40]))
        for ends in (list(the.room), floors)
        if len(ends) > 1 and rng.random() < 0.3
    ]
    return replace(problem, distances=tuple(table))


def _company_rooms(rng, count):
    ids = [f"r{n}" for n in range(count)]
    lists_nearby, has_costs, has_positions = (rng.random() < odds for odds in (0.25, 0.3, 0.5))
    floors = rng.choice(["0", "01", "01", "012"])
    return [
        Room(
            id,
            rng.choice([0, 6, 9, 12, 13.5, 18.3, 27]),
            floor=rng.choice(floors),
            building=rng.choice("AAAB"),
            adjacent=tuple(rng.sample(ids, rng.randint(0, 1))),
            nearby=tuple(rng.sample(ids, rng.randint(0, 2))) if lists_nearby else (),
            type=rng.choice(["", "Office", "Office", "Lab"]),
            features=tuple(rng.sample(FEATURES, rng.randint(0, 2))),
            seats=rng.choice([0, 1, 2, 3]),
            available=id == "r0" or rng.random() < 0.9,
            x=rng.randint(0, 20) if has_positions else None,
            y=rng.randint(0, 10) if has_positions else None,
            cost=rng.choice([0, 900, 4_000]) if has_costs else 0,
        )
        for id in ids
    ]


def _staff(rng, count, room_ids):
    has_days, staff = rng.random() < 0.4, []
    teams = [f"Team {n}" for n in range(max(2, count // 4))]
    while len(staff) < count:
        row = Entity(
            f"e{len(staff)}",
            rng.choice([0, 4, 6, 6, 9, 13.5]),
            group=rng.choice([*teams, *teams, ""]),
            role=rng.choice(["", "Director", "Analyst"]),
            people=rng.choice([0, 1, 1, 1, 2, 3]),
            needs=(rng.choice(FEATURES),) if rng.random() < 0.1 else (),
            current_room=rng.choice(room_ids) if rng.random() < 0.25 else "",
            days=tuple(day for day in WEEKDAYS if rng.random() < 0.5) if has_days else (),
            choices=tuple(rng.sample(room_ids, 2)) if rng.random() < 0.15 else (),
            columns={"Contract": rng.choice(["", "Staff", "Visitor"])},
        )
        splits = len(staff) + row.people <= count and rng.random() < 0.7
        staff += row.split_up() if splits else [row]
    return staff


def _with_modes(rng, hard, rooms, entities, listed):
    every = tuple(
        replace(
            constraint,
            mode=Mode.HARD if rng.random() < hard else rng.choice([Mode.SOFT] * 5 + [Mode.OFF]),
            weight=rng.choice([None, None, None, 0, 0.5, 33]),
        )
        for constraint in with_yielded(rooms, entities, listed)
    )
    weights = {name: rng.choice([0, 0.3, 7, 100]) for name in default_weights() if rng.random() < 0.25}
    return Problem(tuple(rooms), tuple(entities), every, weights)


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


def first_answer(problem, **options):
    """`solve`, stopped by its first plan or by the proof that there is none, and never by the clock."""
    enough = threading.Event()

    def look(best):
        if best.plan is not None or best.status is Status.INFEASIBLE:
            enough.set()

    return solve(problem, **options | {"time_limit": 3600, "on_progress": look, "stop": enough})


def corridor(count, *constraints, floors=1):
    """As many like rooms as like people, so that every one-to-one plan is as good as any other."""
    rooms = tuple(Room(f"r{n}", 10, str(n % floors)) for n in range(count))
    return Problem(rooms, tuple(Entity(f"e{n}", 10) for n in range(count)), constraints)
