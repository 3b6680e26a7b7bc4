"""Time the choice of 5,000 desks, and measure how close team-mates sit on a floor of 240.

python benchmarks/desks.py

The offices are made up. The exit status is 1 if a target is missed.
"""

import itertools
import math
import random
import statistics
import sys
import time
from dataclasses import replace

from osa.desks.choosing import choose_desks
from osa.desks.faults import desk_faults
from osa.model import WEEKDAYS, Desk, DeskPlan, Entity, Plan, Room, Unit
from osa.planning.building import build_problem
from osa.planning.problem import Problem

MOST_SECONDS = 3
BENCH, BENCHES_IN_ROW = 8, 6


def desks_of(room: str, count: int) -> list[Desk]:
    """Benches of four facing four, in rows, numbered along each bench in turn. One desk in ten rises."""
    desks = []
    for number in range(count):
        bench, place = divmod(number, BENCH)
        (row, column), (along, side) = divmod(bench, BENCHES_IN_ROW), divmod(place, 2)
        x, y = column * 3.4 + side * 0.8, row * 8 + along * 1.6
        desks.append(Desk(f"{room}.{number}", room, features=() if number % 10 else ("standing",), x=x, y=y))
    return desks


def office(rooms: int, size: int, people: int, days_in: int = 5, seed: int = 0) -> tuple[Problem, Plan]:
    """Up to so many people in each room, in teams of 4 to 20. One in fifty needs a standing desk."""
    rng, entities, plan = random.Random(seed), [], {}
    for room in (f"Z{number}" for number in range(rooms)):
        teams = (team for team in itertools.count() for _ in range(rng.randint(4, 20)))
        present = dict.fromkeys(WEEKDAYS, 0)
        for number, team in zip(range(people), teams, strict=False):
            days = tuple(sorted(rng.sample(WEEKDAYS, days_in), key=WEEKDAYS.index))
            if all(present[day] < size for day in days):
                present |= {day: present[day] + 1 for day in days}
                entity = Entity(f"{room}/{number}", 1, group=f"{room}/{team}", days=days)
                needs = ("standing",) if number % 50 == 49 else ()
                entities.append(replace(entity, needs=needs, columns={"Department": f"{room}/{team // 3}"}))
                plan[entity.id] = room
    estate = [Room(f"Z{number}", 1, floor=str(number)) for number in range(rooms)]
    desks = [desk for room in estate for desk in desks_of(room.id, size)]
    problem = build_problem(estate, entities, unit=Unit.DESKS, desks=desks)
    return replace(problem, levels=("Department", "Team")), plan


def timed(name: str, problem: Problem, plan: Plan) -> bool:
    """All that desks add to a solve is one call of the chooser. Each assessment calls it again."""
    began = time.perf_counter()
    desks = choose_desks(problem, plan)
    chosen = time.perf_counter()
    choose_desks(problem, plan, desks)
    again = time.perf_counter() - chosen
    by_day, faults = (
        sum(not isinstance(d, str) for d in desks.values()),
        len(desk_faults(problem, plan, desks)),
    )
    print(
        f"| {name} | {len(plan):,} | {chosen - began:.2f} | {again:.2f} | {by_day} | {faults} |", flush=True
    )
    return chosen - began <= MOST_SECONDS and not faults


def mean_distance(problem: Problem, desks: DeskPlan) -> float:
    teams: dict[str, list[tuple[float, float]]] = {}
    for id, sitting in desks.items():
        desk = problem.desk[str(sitting)]
        teams.setdefault(problem.entity[id].group, []).append((desk.x or 0, desk.y or 0))
    pairs = (pair for points in teams.values() for pair in itertools.combinations(points, 2))
    return statistics.fmean(itertools.starmap(math.dist, pairs))


def compared(people: int, seed: int) -> bool:
    problem, plan = office(1, 240, people, seed=seed)
    ours = mean_distance(problem, choose_desks(problem, plan))
    dealt = mean_distance(problem, dict(zip(plan, problem.desk, strict=False)))
    print(f"| {people} | {seed} | {ours:.2f} | {dealt:.2f} |")
    return ours < dealt


def main() -> int:
    print(
        "| 5,000 desks | People | Seconds | Again | Change desk by day | Faults |\n|---|---|---|---|---|---|"
    )
    met = [
        timed("100 zones of 50", *office(100, 50, 46)),
        timed("20 floors of 250", *office(20, 250, 230)),
        timed("One hall", *office(1, 5000, 4600)),
        timed("100 full zones, two days a week", *office(100, 50, 130, days_in=2)),
        timed("100 full zones, three days a week", *office(100, 50, 90, days_in=3)),
    ]
    print("\n| People at 240 desks | Seed | Team-mates apart, m | Dealt along benches |\n|---|---|---|---|")
    met += [compared(people, seed) for people in (200, 240) for seed in range(3)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
