import random

from small_problems import random_problem

from osa import Constraint, Entity, Mode, Problem, Room, Settings, score
from osa.analysis.edits import moved, next_best_rooms
from osa.analysis.sweeps import hard_in_turn_points, share_points, unbeaten, weight_points


def test_the_next_best_rooms_are_those_that_scoring_every_room_gives():
    for seed in range(120):
        problem, rng = random_problem(seed, entities=8, rooms=7, constraints=25), random.Random(seed)
        plan = {entity: rng.choice(problem.open_rooms).id for entity in problem.entity}
        now, truth = score(problem, plan), []
        for room in {room.id for room in problem.open_rooms} - {plan["e0"]}:
            then = score(problem, moved(plan, "e0", room))
            breaks = any(v.hard and v not in now.violations for v in then.violations)
            truth.append((breaks, round(then.penalty - now.penalty, 6)))
        found = next_best_rooms(problem, plan, "e0", count=3)
        assert [(option.breaks_hard, round(option.cost, 6)) for option in found] == sorted(truth)[:3], seed


def office(*constraints, rooms=2):
    return Problem(
        tuple(Room(f"R{n}", 10) for n in range(rooms)), tuple(Entity(id, 6) for id in "abcde"), constraints
    )


def soft_ones(point, problem):
    return {c.key for c in point.settings.apply(problem).constraints if c.mode == Mode.SOFT}


def test_each_share_softens_what_the_one_before_did_and_more():
    problem = office(*(Constraint("not_sharing", id) for id in "abcde"))
    points = share_points(problem, Settings(), "not_sharing")
    softened = [soft_ones(point, problem) for point in points]
    assert [point.label for point in points] == [f"{share}% soft" for share in range(0, 101, 20)]
    assert all(softened[n] < softened[n + 1] for n in range(5))


def test_a_weight_sweep_makes_the_weight_matter():
    problem = office(Constraint("not_sharing", "a", mode=Mode.HARD))
    points = weight_points(problem, Settings(), "not_sharing")
    assert [p.settings.apply(problem).weight("not_sharing") for p in points] == [0, 25, 50, 100, 200, 400]
    assert all(soft_ones(point, problem) for point in points)


def test_each_soft_kind_is_hard_in_turn():
    problem = office(Constraint("not_sharing", "a"), Constraint("capacity", "R0"))
    points = hard_in_turn_points(problem, Settings())
    assert [{key.kind for key in soft_ones(point, problem)} for point in points] == [
        {"not_sharing", "capacity"},
        {"capacity"},
        {"not_sharing"},
    ]


def test_equal_points_do_not_beat_each_other():
    assert unbeaten([(1, 5), (1, 5), (2, 5), (3, 1), (3, 2)]) == [True, True, False, True, False]
