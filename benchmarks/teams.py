"""Measure the solver on companies and layout problems. docs/benchmarks.md holds the figures and the method.

python benchmarks/teams.py [given] [shapes] [large] [peer] [layouts] [department]
"""

import argparse
import csv
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

import companies
import numpy as np
from cases import INSTANCES
from scipy.optimize import quadratic_assignment
from solver import middle, print_table
from trial import Trial, trial

import osa
from osa import Constraint, Mode, Plan, Problem, Settings

COMPANIES, LAYOUTS = INSTANCES.parent / "companies", INSTANCES.parent / "layouts"
COLUMNS = [
    "Case",
    "People",
    "Limit (s)",
    "Hidden plan",
    "Penalty",
    "Bound",
    "Proof (s)",
    "Away",
    "Rooms mixed",
    "MB",
]
Rows = Iterator[list[str]]


def away(problem: Problem, plan: Plan) -> int:
    """The people who are not on the floor that has most of their team."""
    teams = problem.catalogue.entities.values("group").values()
    return sum(
        len(team) - max(Counter(problem.room[plan[e]].storey for e in team).values()) for team in teams
    )


def mixed(problem: Problem, plan: Plan) -> float:
    """The share of occupied rooms that hold more than one team."""
    teams = Counter(room for room, _ in {(room, problem.entity[e].group) for e, room in plan.items()})
    return sum(count > 1 for count in teams.values()) / len(teams)


def measured(name: str, problem: Problem, seconds: float, seeds: int, reference: float | None) -> list[str]:
    found = [trial("osa", problem, seconds, seed) for seed in range(seeds)]
    minds_mixing = any(rule.kind == "own_rooms" for rule in problem.constraints)
    return [
        name,
        f"{len(problem.entities):,}",
        f"{seconds:g}",
        "" if reference is None else f"{reference:.1f}",
        middle(found, Trial.penalty, 1),
        middle(found, lambda t: t.bound, 1),
        middle(found, lambda t: t.proof, 1),
        middle(found, lambda t: away(problem, t.plan), 0),
        middle(found, lambda t: 100 * mixed(problem, t.plan), 1) + "%" if minds_mixing else "",
        f"{max(t.megabytes for t in found):.0f}",
    ]


def known(folder: Path, value: str) -> dict[str, float]:
    with (folder / "known.csv").open() as file:
        return {next(iter(row.values())): float(row[value]) for row in csv.DictReader(file)}


def given(seeds: int) -> Rows:
    yield COLUMNS
    hidden = known(COMPANIES, "hidden_plan")
    limits = {
        "heads-1000": 5,
        "heads-5000": 20,
        "teams-1000": 10,
        "teams-5000": 40,
        "drifted-1000": 10,
        "roomy-600": 30,
    }
    for name, seconds in limits.items():
        yield measured(name, osa.read(COMPANIES / name), seconds, seeds, hidden[name])
    teams = osa.read(COMPANIES / "teams-1000")
    yield measured("teams-1000, three days a week", companies.with_three_days(teams), 10, seeds, None)
    near = companies.with_neighbours(teams)
    yield measured("teams-1000, each near two others", near, 10, seeds, None)
    whole = Settings({"keep_together": Mode.HARD}).apply(near)
    yield measured("The same, with `keep_together` hard", whole, 10, seeds, None)


def shapes(seeds: int) -> Rows:
    yield COLUMNS
    made = {name: companies.company(shape) for name, shape in companies.SHAPES.items()}
    made["two floors to spare"] = companies.roomy(companies.Shape(1000, spare_floors=2))
    for name, company in made.items():
        yield measured(name, company.problem, 10, seeds, company.reference)


def large(seeds: int) -> Rows:
    yield COLUMNS
    company, teams = companies.company(companies.Shape(25_000)), osa.read(COMPANIES / "teams-5000")
    close = replace(teams, constraints=(*teams.constraints, Constraint("within", "each group")))
    yield measured("teams-5000, each within 15 m", close, 40, seeds, None)
    yield measured("25,000 in teams", company.problem, 120, seeds, company.reference)


def peer(seeds: int) -> Rows:
    yield ["Case", "OSA", "Bound", "Took (s)", "CP-SAT", "Bound", "Took (s)"]
    for name in ("heads-300", "teams-300", "heads-1000", "teams-1000"):
        row, problem = [name], osa.read(COMPANIES / name)
        for solver in ("osa", "cpsat_teams"):
            found = [trial(solver, problem, 20, seed) for seed in range(seeds)]
            row += [
                middle(found, measure, 1)
                for measure in (Trial.penalty, lambda t: t.bound, lambda t: t.seconds)
            ]
        yield row


def layouts(seeds: int) -> Rows:
    yield ["Case", "Limit (s)", "Best known", "OSA", "Reached (s)", "Bound", "SciPy"]
    for name, best in known(LAYOUTS, "published").items():
        problem = osa.read(LAYOUTS / name)
        seconds = 10 if len(problem.rooms) <= 30 else 30
        found = [trial("osa", problem, seconds, seed) for seed in range(seeds)]
        yield [
            name,
            f"{seconds}",
            f"{best:.0f}",
            middle(found, Trial.penalty, 0),
            middle(found, lambda t: min(at for at, penalty, _ in t.steps if penalty == t.penalty()), 1),
            middle(found, lambda t: t.bound, 0),
            f"{by_scipy(problem, seconds):.0f}",
        ]


def by_scipy(problem: Problem, seconds: float) -> float:
    """FAQ from random starts, each polished by 2-opt, for as long as there is time."""
    number, every = {id: n for n, id in enumerate(problem.entity)}, np.arange(len(problem.rooms))
    flows, metres = np.zeros((len(number),) * 2), problem.metres.between(every, every)
    for rule in problem.constraints:
        if rule.kind == "within":
            flows[number[rule.subject], number[rule.targets[0]]] += problem.cost(rule)
    flows, rng, found = (flows + flows.T) / 2, np.random.default_rng(0), []
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        rough = quadratic_assignment(flows, metres, options={"P0": "randomized", "rng": rng})
        guess = np.column_stack([every, rough.col_ind])
        found.append(quadratic_assignment(flows, metres, "2opt", {"partial_guess": guess, "rng": rng}))
    rooms = min(found, key=lambda result: result.fun).col_ind
    return osa.score(problem, {id: problem.rooms[rooms[n]].id for id, n in number.items()}).penalty


def department(seeds: int) -> Rows:
    yield ["Limit (s)", "Seeds", "Best", "Median", "Worst", "Bound"]
    problem = osa.read(Path(__file__).parents[1] / "sample_data" / "department")
    for seconds, count in ((8, 4 * seeds), (60, seeds)):
        found = [trial("osa", problem, seconds, seed) for seed in range(count)]
        penalties = [f"{of(map(Trial.penalty, found)):.2f}" for of in (min, median, max)]
        yield [f"{seconds}", f"{count}", *penalties, middle(found, lambda t: t.bound)]


def main() -> None:
    from osa.solver import warm_up  # not at the top: the CP-SAT process imports this file too

    parts = {part.__name__: part for part in (given, shapes, large, peer, layouts, department)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", default=list(parts), help=f"any of {', '.join(parts)}; default: all"
    )
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}")
    warnings.simplefilter("ignore", UserWarning)
    warm_up()
    for part in options.parts:
        print_table(part, parts[part](options.seeds))


if __name__ == "__main__":
    main()
