"""Whole teams on floors. The runs are counted in moves, so the machine's speed does not matter."""

from dataclasses import replace

import numpy as np
import pytest
from small_problems import random_company, random_problem

from benchmarks.companies import Shape, company, roomy
from osa import Constraint, Mode, Settings, score
from osa.analysis.figures import figures
from osa.model import Distance, Entity, Room
from osa.planning.problem import Problem
from osa.rules.members import with_yielded
from osa.solver.board import Board
from osa.solver.clock import Clock
from osa.solver.search import greedy
from osa.solver.search.annealer import Annealer
from osa.solver.search.contest import finalists
from osa.solver.search.regional import RegionalSearch, Regions
from osa.solver.search.stacking import Stacker, is_stackable
from osa.solver.search.teams import clans_of, teams_of
from osa.solver.search.tidying import tidy
from osa.solver.translating import instance_of, placement_of, plan_of

SMALL = Shape(240, on_a_floor=60, spare=0.1)


def stacked(problem, seed=0):
    instance = instance_of(problem)
    start = greedy.completed(instance, placement_of(problem, problem.today))
    found = Stacker(instance, np.random.default_rng(seed)).restacked(start, Clock.of(600), afresh=True)
    plan = plan_of(problem, found)
    scored = score(problem, plan)
    assert scored.valid
    return plan, scored


def floors_of(problem, plan, group):
    return {problem.room[plan[e.id]].storey for e in problem.entities if e.group == group}


@pytest.mark.parametrize("seed", range(3))
def test_every_team_gets_one_floor_where_that_is_possible(seed):
    problem = company(SMALL, seed).problem
    plan, scored = stacked(problem, seed)
    found = figures(problem, plan, scored)
    assert found.teams_on_one_floor == found.teams > 10
    assert scored.parts.get("own_rooms", 0) <= 0.1 * 2 * len(problem.rooms)


def test_heads_hold_a_team_together_as_a_rule_about_it_does():
    made = company(SMALL).problem
    head = {e.group: e.id for e in made.entities if e.role == "Manager"}
    entities = tuple(replace(e, head=head[e.group]) for e in made.entities)
    problem = Problem(made.rooms, entities, with_yielded(made.rooms, entities, made.constraints[:1]))
    assert "group_by" not in stacked(problem)[1].parts


def groups(numbers, problem):
    return sorted(
        "".join(e.id for e, n in zip(problem.entities, numbers, strict=True) if n == k) for k in set(numbers)
    )


def tied(rules, floor_area=100):
    rooms = tuple(Room(floor, floor_area, floor) for floor in "12")
    return Problem(rooms, tuple(Entity(id, 1) for id in "AabBcdCef"), tuple(rules))


HEADS = [
    Constraint("group_by", member, (head,), weight=10)
    for member, head in ("aA", "bA", "cB", "dB", "eC", "fC")
]


def test_a_head_is_known_whichever_way_round_the_rules_are_written():
    turned = [replace(rule, subject=rule.targets[0], targets=(rule.subject,)) for rule in HEADS]
    for problem in (tied(HEADS), tied(turned)):
        assert groups(teams_of(instance_of(problem)), problem) == ["Aab", "Bcd", "Cef"]


@pytest.mark.parametrize(
    ("pairs", "floor_area", "expected"),
    [
        (["ac", "de"], 100, ["Aab", "Bcd", "Cef"]),
        (["ac", "bd", "de"], 100, ["AabBcd", "Cef"]),
        (["ac", "bd", "de", "af"], 100, ["AabBcdCef"]),  # the third is tied to the two together
        (["ac", "bd", "de", "af"], 8, ["AabBcd", "Cef"]),
    ],
)
def test_teams_that_are_firmly_tied_form_a_clan_as_far_as_a_floor_holds_it(pairs, floor_area, expected):
    problem = tied([*HEADS, *(Constraint("same_room", a, (b,), weight=10) for a, b in pairs)], floor_area)
    instance = instance_of(problem)
    assert groups(clans_of(instance, teams_of(instance), firm=20), problem) == expected


@pytest.mark.parametrize("seed", range(3))
def test_groups_of_small_teams_trade_floors_whole(seed):
    """Each group is four teams that share rooms in a ring, and has a head who wishes for the other floor."""
    rooms = tuple(Room(f"{floor}.{n}", 4, floor) for floor in "12" for n in range(7))
    entities, rules, start = [], [], {}
    for group, floor, other in ("A12", "B21"):
        ids = [[f"{group}{team}{n}" for n in range(7)] for team in range(4)]
        for team, (head, *members) in enumerate(ids):
            entities += [Entity(id, 1) for id in ids[team]]
            start |= {id: f"{floor}.{n}" for n, id in enumerate(ids[team])}
            rules += [Constraint("group_by", member, (head,), weight=10) for member in members]
            rules += [
                Constraint("same_room", id, (ids[team - 1][n],), weight=10) for n, id in enumerate(ids[team])
            ]
        rules.append(Constraint("allocation", ids[0][0], (f"floor: {other}",), weight=10))
    problem = Problem(rooms, tuple(entities), tuple(rules))
    instance = instance_of(problem)
    before = instance.floor[placement_of(problem, start)]
    assert (Stacker(instance, np.random.default_rng(seed)).stack(before, Clock.of(600)) == 1 - before).all()


def test_a_contest_is_won_by_steady_form_and_spends_its_runs_on_the_better_stacks():
    class Scores:
        def rank(self, placement):
            return 0, float(placement[1])

    runs = np.zeros(12, int)

    def anneal(start):
        stack = start[0]
        runs[stack] += 1
        is_fluke = stack == 11 and runs[stack] == 1
        return np.array([stack, 95 if is_fluke else 100 + 10 * stack])

    left = finalists(Scores(), [np.array([stack, 500]) for stack in range(12)], anneal, Clock.of(600))
    assert {placement[0] for placement in left} == {0, 1, 2} and left[-1].tolist() == [0, 100]
    assert runs.tolist() == [7, 7, 7, 3, 3, 1, 1, 1, 1, 1, 1, 3]


def test_only_a_team_that_no_floor_can_hold_is_split():
    rooms = tuple(Room(f"{floor}.{n}", 10, floor, seats=10) for floor in "123" for n in range(4))
    sizes = {"Large": 55, "Middling": 24, "Small": 20, "Smaller": 16}
    entities = tuple(member for team, n in sizes.items() for member in Entity(team, n, people=n).split_up())
    problem = Problem(
        rooms, entities, with_yielded(rooms, entities, [Constraint("keep_together", "each group")])
    )
    plan, scored = stacked(problem)
    assert [len(floors_of(problem, plan, team)) for team in sizes] == [2, 1, 1, 1]
    assert scored.parts["keep_together"] == 8 * (15 + 1)


def test_a_pin_takes_its_team_along_and_a_barred_floor_stays_clear():
    made = company(replace(SMALL, spare_floors=1)).problem
    first, second = [e for e in made.entities if e.role == "Manager"][:2]
    room = next(r for r in made.rooms if r.building == "X" and r.seats == 1 and r.area >= 12)
    barred = Constraint("non_allocation", f"group: {second.group}", ("building: B0",), Mode.HARD)
    problem = Settings(pins={first.id: room.id}).apply(replace(made, constraints=(*made.constraints, barred)))
    plan, _ = stacked(problem)
    assert floors_of(problem, plan, first.group) == floors_of(problem, plan, second.group) == {room.storey}


@pytest.mark.parametrize("seed", range(3))
def test_floors_are_emptied_when_that_pays_and_not_when_moving_costs_more(seed):
    made = roomy(replace(SMALL, spare_floors=2), seed)
    assert stacked(made.problem, seed)[1].penalty <= made.reference + 20
    cheap_space = Settings(weights={"vacate": 0.001}).apply(made.problem)
    plan, scored = stacked(cheap_space)
    assert figures(cheap_space, plan, scored).people_moving <= 5


def test_there_is_nothing_to_stack_on_one_floor_or_without_teams():
    problem = company(SMALL).problem
    one_floor = replace(problem, rooms=tuple(replace(room, floor="", building="") for room in problem.rooms))
    assert is_stackable(instance_of(problem))
    assert not is_stackable(instance_of(one_floor))
    assert not is_stackable(instance_of(replace(problem, constraints=())))


def test_annealing_lays_out_a_shuffled_chain_in_order():
    """A quadratic assignment problem whose optimum is known: each link spans one metre."""
    order = np.random.default_rng(0).permutation(12).tolist()
    rooms = tuple(Room(f"r{n}", 1, seats=1) for n in order)
    entities = tuple(Entity(f"e{n}", 1) for n in order)
    links = [Constraint("within", f"e{n}", (f"e{n + 1}",), weight=n + 1, limit=0) for n in range(11)]
    table = tuple(Distance(f"r{a}", f"r{b}", b - a) for a in range(12) for b in range(a + 1, 12))
    instance = instance_of(Problem(rooms, entities, with_yielded(rooms, entities, links), distances=table))
    annealer = Annealer(instance, np.random.default_rng(0))
    runs = (annealer.run(np.arange(12), 40_000, 0.9, Clock.of(600)) for _ in range(10))
    assert min(map(instance.rank, runs)) == (0, sum(range(1, 12)))


def test_tidying_gathers_each_team_at_no_cost_and_moves_nobody_who_has_a_room():
    rooms = tuple(Room(f"r{n}", 6, seats=6) for n in range(6))
    entities = (*Entity("A", 6, people=6).split_up(), *Entity("B", 6, people=6).split_up())
    instance = instance_of(
        Problem(rooms, entities, with_yielded(rooms, entities, [Constraint("own_rooms", "each group")]))
    )
    spread = np.array([0, 0, 2, 2, 4, 4, 1, 1, 3, 3, 5, 5])
    board = Board(instance, spread, np.where(np.isin(np.arange(12), [4, 6, 10]), spread, -1))
    tidy(board, 0, Clock.of(600))
    assert board.best.penalty == instance.rank(spread)[1] and board.best.moves == 0
    assert set(board.plan()[:6]) == {4} and set(board.plan()[6:]) == {1, 5}


def test_tidying_draws_whoever_moves_anyway_to_their_team():
    rooms = tuple(Room(f"r{n}", 6, floor=str(n // 2), seats=6) for n in range(4))
    entities = Entity("A", 4, people=4).split_up()
    rules = with_yielded(rooms, entities, [Constraint("keep_together", "each group")])
    board = Board(
        instance_of(Problem(rooms, entities, rules)), np.array([0, 0, 0, 1]), np.array([0, 0, 0, 3])
    )
    tidy(board, 0, Clock.of(600))
    assert list(board.plan()) == [0, 0, 0, 0]


@pytest.mark.parametrize("make", [random_problem, random_company])
@pytest.mark.slow
def test_every_method_copes_with_any_mix_of_rules(make):
    """Odd problems too: no area, no people, no weights, and regions with nobody in them."""
    improved = 0
    for seed in range(25):
        problem = make(seed, hard=0.1, entities=30, rooms=12, constraints=14)
        instance, rng, clock = instance_of(problem), np.random.default_rng(seed), Clock.of(600)
        board = Board(instance, greedy.completed(instance, placement_of(problem, problem.today)))
        search, start = RegionalSearch(board, Regions(np.zeros(instance.rooms, bool)), rng), board.best
        if is_stackable(instance):
            stacker = Stacker(instance, rng)
            board.offer(stacker.restacked(board.nearest(), clock, afresh=True))
            for other in stacker.alternatives(board.nearest(), clock):
                board.offer(other)
        for method in (search.trade_teams, search.repack_floor, search.trade_teams):
            method(clock)
        tidy(board, seed, clock)
        scored = score(problem, plan_of(problem, board.nearest()))
        assert (scored.valid, scored.penalty) == (not board.best.broken, pytest.approx(board.best.penalty)), (
            seed
        )
        improved += (board.best.broken, board.best.penalty) < (start.broken, start.penalty)
    assert improved > 10, "the methods must do something"
