"""Every part of the solver against trying all plans with the scorer."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from small_problems import TEAM_KINDS, every_plan, optimum, possible, random_company, random_problem

from osa import Constraint, Entity, Mode, Problem, Room, Settings, Status, score, solve
from osa.analysis.contradictions import contradictions
from osa.analysis.ways_out import with_desks
from osa.rules.kinds import KINDS
from osa.solver.clock import Clock
from osa.solver.exact import floors, highs
from osa.solver.exact.bounds import packing_bound
from osa.solver.exact.cohorts import Cohorts
from osa.solver.exact.floors import floor_bound
from osa.solver.exact.options import all_options
from osa.solver.exact.paper import paper
from osa.solver.exact.tight import tight
from osa.solver.instance import HARD, WITHIN
from osa.solver.search.recombining import recombined
from osa.solver.translating import instance_of, placement_of, plan_of

pytestmark = pytest.mark.slow

FORMULATIONS = {
    "tight": lambda instance: tight(instance, all_options(instance)),
    "tight with pair rows": lambda instance: tight(instance, all_options(instance, most_pieces=1)),
    "paper, pairwise": paper,
    "paper, summed": lambda instance: paper(instance, pairwise_rows=0),
}
VARIANTS = ["tight with pair rows", "paper, summed"]
"""They differ only in rules about single entities, which the first cases have."""
PLAIN = 70


@pytest.fixture(scope="module")
def cases():
    problems = {f"problem {seed}": random_problem(seed) for seed in range(PLAIN)}
    problems |= {f"company {seed}": random_company(seed) for seed in range(60)}
    problems |= {
        f"teams {seed}": random_company(
            seed, 0.35, constraints=3, kinds=[*TEAM_KINDS, *2 * ["keep_together"]]
        )
        for seed in range(60, 100)
    }
    problems |= {
        f"firm {seed}": random_company(seed, 0.5, constraints=2, kinds=["vacate", "with_team"])
        for seed in range(100, 112)
    }
    return [(seed, problem, optimum(problem)) for seed, problem in problems.items()]


def some_valid_plans(problem):
    for plan in itertools.islice(every_plan(problem), 0, None, 23):
        if (scored := score(problem, plan)).valid:
            yield placement_of(problem, plan), scored.penalty


def cost_of_start(formulation, placement):
    """Infinite if it breaks a row or a variable's limit."""
    programme, values = formulation.programme, formulation.values(placement)
    matrix, lower, upper = programme.rows()
    holds = np.all((matrix @ values >= lower - 1e-7) & (matrix @ values <= upper + 1e-7))
    return (
        programme.cost @ values + programme.constant
        if holds and np.all(values <= programme.ceiling)
        else np.inf
    )


def test_the_cases_cover_every_kind_mode_and_outcome(cases):
    constraints = [(problem, c) for _, problem, _ in cases for c in problem.constraints]
    assert {(c.kind, c.mode) for _, c in constraints} == set(itertools.product(KINDS, Mode))
    assert {c.kind for problem, c in constraints if problem.cost(c) == 0} == set(KINDS)
    instances = [instance_of(problem) for _, problem, best in cases if best is not None]
    shapes = {(rule["shape"], rule["weight"] == HARD) for instance in instances for rule in instance.rules}
    assert shapes == set(itertools.product(range(WITHIN + 1), [False, True]))
    assert sum(instance.days > 1 for instance in instances) > 10
    assert sum(len(Cohorts.alike(instance)) < instance.entities for instance in instances) > 10
    assert 20 < sum(best is None for *_, best in cases) < 100


@pytest.mark.parametrize("name", FORMULATIONS)
def test_each_formulation_has_the_true_optimum(cases, name):
    """HiGHS alone, with no start: the search cannot hide a wrong row."""
    for seed, problem, best in cases[: PLAIN if name in VARIANTS else None]:
        instance = instance_of(problem)
        outcome = highs.optimise(instance, FORMULATIONS[name](instance), Clock.of(60))
        if best is None:
            assert outcome.bound == np.inf, seed
        else:
            scored = score(problem, plan_of(problem, outcome.placement))
            assert scored.valid, seed
            assert (scored.penalty, outcome.bound) == pytest.approx((best, best), abs=1e-4), seed


@pytest.mark.parametrize("name", FORMULATIONS)
def test_a_start_satisfies_every_row_at_the_plans_own_penalty(cases, name):
    for seed, problem, _ in cases[: PLAIN if name in VARIANTS else None : 2]:
        instance = instance_of(problem)
        formulation = FORMULATIONS[name](instance)
        for placement, penalty in some_valid_plans(problem):
            assert cost_of_start(formulation, placement) == pytest.approx(penalty), seed


@pytest.mark.parametrize("formulation", ["tight", "paper"])
def test_solve_proves_the_true_optimum_and_never_overstates(cases, formulation):
    for seed, problem, best in cases[:: 1 if formulation == "tight" else 3]:
        seen = []
        result = solve(problem, seed=len(problem.asked), formulation=formulation, on_progress=seen.append)
        if best is None:
            assert (result.status, result.plan) == (Status.INFEASIBLE, None), seed
            continue
        assert result.status is Status.OPTIMAL, seed
        assert result.penalty == pytest.approx(best), seed
        for step in [*seen, result]:
            assert step.bound <= best + 1e-4, seed
            assert step.plan is None or score(problem, step.plan).valid, seed


def test_the_cheap_bound_is_a_bound_and_often_a_close_one(cases):
    pairs = [(packing_bound(instance_of(p), Clock.of(60)), best) for _, p, best in cases if best is not None]
    assert all(bound <= best + 1e-6 for bound, best in pairs)
    assert sum(bound > 0.9 * best for bound, best in pairs) > 10


@pytest.mark.parametrize("most_cells", [floors.MOST_CELLS, 2])
def test_the_bound_by_floors_is_a_bound_and_often_the_better_one(cases, most_cells, monkeypatch):
    monkeypatch.setattr(floors, "MOST_CELLS", most_cells)
    better = 0
    for seed, problem, best in cases[PLAIN:]:
        if best is not None:
            instance = instance_of(problem)
            known = packing_bound(instance, Clock.of(60))
            bound = floor_bound(instance, Clock.of(60), known=known)
            assert bound <= best + 1e-6, seed
            better += bound > known + 0.1
    assert better > 10


def floor_model(instance):
    """The model behind the bound by floors, with no rule given up."""
    supply, is_usable = floors._supply(instance)
    cohorts = Cohorts.alike(floors._as_floors(instance, supply))
    return floors._built(instance, cohorts, supply, is_usable, -np.inf)


def test_every_valid_plan_is_a_start_for_the_bound_by_floors(cases):
    for seed, problem, _ in cases[PLAIN::2]:
        model = floor_model(instance_of(problem))
        for placement, penalty in some_valid_plans(problem):
            assert cost_of_start(model, placement) < penalty + 1e-6, seed


def test_counting_the_members_of_split_teams_loses_no_plan():
    """The other cases seldom have more than two entities alike."""
    for seed in range(16):
        small = random_company(seed, hard=0.15, entities=2, rooms=3, constraints=8)
        rows = (replace(e, size=3 * e.size, people=3) if not e.part_of else e for e in small.entities)
        problem = replace(small, entities=tuple(member for row in rows for member in row.split_up()))
        instance, best = instance_of(problem), optimum(problem)
        outcome = highs.optimise(instance, tight(instance, all_options(instance)), Clock.of(60))
        assert outcome.bound == pytest.approx(np.inf if best is None else best, abs=1e-4), seed
        assert best is None or instance.rank(outcome.placement) == (0, pytest.approx(best)), seed
        assert best is None or floor_bound(instance, Clock.of(60)) <= best + 1e-6, seed


def test_the_stronger_form_of_adjacency_has_the_true_optimum(monkeypatch):
    monkeypatch.setattr("osa.solver.exact.tight.NEIGHBOURS_SHARE", np.inf)
    for seed in range(25):
        problem = random_company(
            seed, entities=4, kinds=["adjacency", "adjacency", "not_sharing", "not_same_room"]
        )
        instance, best = instance_of(problem), optimum(problem)
        model = tight(instance, all_options(instance))
        assert highs.optimise(instance, model, Clock.of(60)).bound == pytest.approx(
            np.inf if best is None else best
        ), seed
        for placement, penalty in some_valid_plans(problem):
            assert cost_of_start(model, placement) == pytest.approx(penalty), seed


def corridor(seed):
    """Some who want privacy, and to be next to one of the first two, in rules written either way round."""
    rng = random.Random(seed)
    rooms = tuple(Room(f"r{n}", rng.choice([4, 8, 12]), adjacent=(f"r{n - 1}",) * bool(n)) for n in range(4))
    entities = tuple(Entity(f"e{n}", rng.choice([3, 4, 8])) for n in range(5))
    rules = [Constraint("not_sharing", e.id, weight=rng.choice([2, 50])) for e in rng.sample(entities, 4)]
    for _ in range(6):
        first, second = rng.sample([rng.choice(entities[:2]).id, rng.choice(entities[2:]).id], 2)
        rules.append(Constraint("adjacency", first, (second,), weight=rng.choice([5, 30])))
    return Problem(rooms, entities, tuple(rules))


def test_giving_each_private_neighbour_a_room_lifts_the_relaxation_and_loses_no_plan(monkeypatch):
    monkeypatch.setattr("osa.solver.exact.tight.NEIGHBOURS_SHARE", np.inf)
    lifted = 0
    for seed in range(12):
        problem = corridor(seed)
        instance = instance_of(problem)
        model = tight(instance, all_options(instance))
        assert highs.optimise(instance, model, Clock.of(60)).bound == pytest.approx(optimum(problem)), seed
        for placement, penalty in some_valid_plans(problem):
            assert cost_of_start(model, placement) == pytest.approx(penalty), seed
        with monkeypatch.context() as patch:
            patch.setattr("osa.solver.exact.relations._one_neighbour_a_room", lambda *_: None)
            weaker = tight(instance, all_options(instance))
        strong, weak = (highs.relax(each.programme, 1, Clock.of(60)).bound for each in (model, weaker))
        lifted += strong > weak + 0.1
    assert lifted


def test_distances_that_are_only_bounded_give_a_bound():
    lifted = 0
    for seed in range(25):
        problem = random_company(seed, hard=0.3, entities=4, kinds=["within", "seats", "not_sharing"])
        instance, best = instance_of(problem), optimum(problem)
        outcome = highs.optimise(instance, tight(instance, all_options(instance), exact=False), Clock.of(60))
        assert outcome.bound <= (np.inf if best is None else best + 1e-4), seed
        without = replace(instance, rules=instance.rules[instance.rules["shape"] != WITHIN])
        lifted += (
            outcome.bound > highs.optimise(without, tight(without, all_options(without)), Clock.of(60)).bound
        )
    assert lifted


def test_whole_rooms_cut_from_every_plan_hold_the_optimum(cases):
    for seed, problem, best in cases[::2]:
        if best is not None:
            instance = instance_of(problem)
            placements = [placement_of(problem, plan) for plan in every_plan(problem)]
            found = recombined(instance, placements, None, Clock.of(60))
            assert instance.rank(found) == (0, pytest.approx(best)), seed


@pytest.mark.parametrize("make", [random_problem, random_company])
def test_a_plain_contradiction_is_a_true_one(make):
    found = 0
    for seed in range(200):
        problem = make(seed, hard=0.7, entities=4)
        for contradiction in contradictions(problem):
            assert not possible(problem, contradiction.constraints), (seed, contradiction.message)
            found += 1
    assert found > 40


@pytest.mark.parametrize("make", [random_problem, random_company])
def test_a_conflict_is_minimal_and_the_softening_is_the_cheapest(make):
    sizes, proven = [], 0
    for seed in range(80):
        problem = make(seed, hard=0.6, entities=4, constraints=12)
        # Most random problems fail on one rule alone, which would test little.
        problem = replace(
            problem, constraints=tuple(c for c in problem.constraints if possible(problem, [c]))
        )
        if possible(problem, problem.constraints):
            continue
        why = solve(problem).explanation
        assert why.minimal, seed
        for conflict in (why.conflict, {member.rule for member in why.conflict}):
            assert not possible(problem, conflict), seed
            assert all(
                possible(problem, fewer) for fewer in itertools.combinations(conflict, len(conflict) - 1)
            ), seed
        assert set(why.soften) <= set(problem.constraints), seed
        assert score(Settings().with_mode(why.soften, Mode.SOFT).apply(problem), why.witness).valid, seed
        if way := with_desks(problem, why):
            assert score(way.apply(problem), why.witness).valid, seed
        assert why.cheapest or any(c.kind == "seats" for c in problem.constraints), seed
        if why.cheapest:
            least = min(replace(why, witness=plan).points(problem) for plan in every_plan(problem))
            assert why.points(problem) == pytest.approx(least), seed
        sizes.append(len(why.conflict))
        proven += why.cheapest
    assert len(sizes) > 10 and max(sizes) >= 3 and proven > 0.7 * len(sizes)
