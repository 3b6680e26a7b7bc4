import json
from dataclasses import replace

import pytest

import osa
from osa import Constraint, Entity, Mode, Problem, Room, Settings, score
from osa.analysis.changes import compare
from osa.analysis.moves import Move
from osa.rules.kinds import KINDS
from osa.rules.members import with_yielded
from osa.wording.sentences import breach

ROOMS = (
    Room("G1", 10, "0", adjacent=("G2",), seats=1, type="Lab"),
    Room("G2", 10, "0", features=("step-free",)),
    Room("G3", 10, "0"),
    Room("101", 10, "1"),
)
ENTITIES = (Entity("a", 6, "Ann", "Sales"), Entity("b", 6, "Bo", "Sales"))
NO_SPACE = {"underuse": 0, "overuse": 0}

# kind, subject, targets, rooms of a and b that keep it, rooms that break it, cost, sentence
KIND_CASES = [
    ("allocation", "a", "G1 G2", "G2 G1", "101 G1", 20,
     "Ann should be in G1 or G2, but is in room 101 on floor 1"),
    ("non_allocation", "a", "G1", "G2 G1", "G1 G2", 10, "Ann should not be in G1, but is in G1 on floor 0"),
    ("same_room", "a", "b", "G2 G2", "G1 G2", 10,
     "Ann should share a room with Bo, but is in G1 on floor 0 while Bo is in G2 on floor 0"),
    ("not_same_room", "a", "b", "G1 G2", "G2 G2", 10,
     "Ann should not share a room with Bo, but both are in G2 on floor 0"),
    ("with_team", "a", "", "G2 G2", "G1 G2", 2, "Ann should sit with their team, but is in G1 on floor 0"),
    ("not_sharing", "a", "", "G1 G2", "G2 G2", 50,
     "Ann should have a private room, but shares G2 on floor 0 with Bo"),
    ("adjacency", "a", "b", "G2 G1", "G2 G3", 10,
     "Ann should be next to Bo, but is in G2 on floor 0 while Bo is in G3 on floor 0"),
    ("group_by", "a", "b", "G1 G3", "G1 101", 11.18,
     "Ann should be near Bo, but is in G1 on floor 0 while Bo is in room 101 on floor 1"),
    ("away_from", "a", "b", "G1 101", "G1 G3", 10,
     "Ann should be away from Bo, but is in G1 on floor 0 while Bo is in G3 on floor 0"),
    ("capacity", "G2", "", "G2 G1", "G2 G2", 10, "G2 should not be overused, but holds 12 m² in 10 m²"),
    ("stay", "a", "G1", "G1 G1", "G2 G1", 5, "Ann should stay in G1, but is in G2 on floor 0"),
    ("needs", "a", "lab", "G1 G2", "G2 G1", 50, "Ann should have a room with lab, but is in G2 on floor 0"),
    ("seats", "G1", "", "G1 G2", "G1 G1", 20,
     "G1 should have a seat for everyone, but holds 2 people and seats 1"),
    ("keep_together", "everyone", "", "G1 G3", "G1 101", 16,
     "Everyone should be on one floor, but has 1 on floor 0 and 1 on floor 1"),
    ("beside", "a", "b", "G1 G3", "G1 101", 16,
     "Ann should be beside Bo, but the two have 1 on floor 0 and 1 on floor 1"),
    ("own_rooms", "a", "", "G1 G2", "G2 G2", 2,
     "Ann should share rooms with nobody else, but shares G2"),
    ("within", "a", "b", "G1 G3", "G1 101", 4,
     "Ann should be within 15 m of Bo, but the mean distance is 19.0 m"),
    ("vacate", "floor: 0", "", "101 101", "G2 101", 30, "Floor 0 should be left empty, but has 1 occupant"),
    ("choice", "a", "G1 G2", "G1 G1", "G3 G1", 6,
     "Ann should get a chosen room: G1 or G2, but is in G3 on floor 0"),
]  # fmt: skip


def plan(rooms):
    return dict(zip("ab", rooms.split(), strict=False))


def test_every_kind_has_a_case():
    assert {case[0] for case in KIND_CASES} == set(KINDS)


@pytest.mark.parametrize(("kind", "subject", "targets", "keeps", "breaks", "cost", "sentence"), KIND_CASES)
def test_each_kind_in_each_mode(kind, subject, targets, keeps, breaks, cost, sentence):
    constraint = Constraint(kind, subject, tuple(targets.split()))
    soft = Problem(ROOMS, ENTITIES, (constraint,), NO_SPACE)
    hard, off = (Settings({kind: mode}).apply(soft) for mode in (Mode.HARD, Mode.OFF))
    assert [score(p, plan(keeps)).penalty for p in (soft, hard, off)] == [0, 0, 0]
    assert [score(p, plan(breaks)).penalty for p in (soft, hard, off)] == [cost, 0, 0]
    assert [score(p, plan(breaks)).valid for p in (soft, hard, off)] == [True, False, True]
    assert breach(soft, plan(breaks), score(soft, plan(breaks)), constraint) == sentence


def test_the_published_plans_score_as_published(instances):
    lines = (instances / "scored_plans.jsonl").read_text().splitlines()
    assert lines
    for known in map(json.loads, lines):
        settings = Settings(weights={"group_by": known["group_by_weight"]})
        problem = settings.apply(osa.read(instances / known["file"]))
        scored = score(problem, {str(e): str(room) for e, room in enumerate(known["room_of_entity"])})
        assert scored.valid
        assert scored.penalty == pytest.approx(known["objective"])
        assert scored.parts["underuse"] + scored.parts["overuse"] == pytest.approx(known["space_misuse"])


def test_overuse_costs_double_and_a_closed_room_is_not_unused():
    problem = Problem(ROOMS, ENTITIES)
    assert score(problem, plan("G2 G2")).parts == {"underuse": 30, "overuse": 4}
    closed = Settings(available={"101": False}).apply(problem)
    assert score(closed, plan("G2 G2")).penalty == 24
    assert score(closed, plan("G2 101")).homeless == ("b",)
    assert not score(problem, plan("G2")).valid


def test_leaving_a_closed_room_breaks_no_stay():
    entities = (replace(ENTITIES[0], current_room="G1"), replace(ENTITIES[1], current_room="G2"))
    problem = Problem(ROOMS, entities, with_yielded((), entities), NO_SPACE)
    assert score(problem, plan("G3 G3")).penalty == 10
    assert score(Settings(available={"G1": False}).apply(problem), plan("G3 G3")).penalty == 5


@pytest.mark.parametrize(
    ("rooms", "near"),
    [
        ((Room("x", 1, "1", "North"), Room("y", 1, "1", "South")), False),
        ((Room("x", 1, "1"), Room("y", 1, "2", nearby=("x",))), True),
        ((Room("x", 1, "1"), Room("y", 1, "1"), Room("z", 1, "1", nearby=("x",))), False),
    ],
)
def test_near_is_the_same_floor_of_the_same_building_unless_rooms_list_it(rooms, near):
    problem = Problem(rooms, ENTITIES, (Constraint("group_by", "a", ("b",)),))
    assert bool(score(problem, plan("x y")).violations) != near


def test_single_settings_win_until_their_kind_is_switched_or_reset():
    first, second = Constraint("not_sharing", "a", weight=3), Constraint("not_sharing", "b", mode=Mode.HARD)
    problem = Problem(ROOMS, ENTITIES, (first, second))

    def modes(settings):
        return [c.mode for c in settings.apply(problem).constraints]

    settings = Settings().with_kind_mode("not_sharing", Mode.OFF).with_mode([first], Mode.HARD)
    assert modes(settings) == [Mode.HARD, Mode.OFF]
    assert modes(settings.with_kind_mode("not_sharing", Mode.SOFT)) == [Mode.SOFT, Mode.SOFT]
    assert modes(settings.with_kind_mode("not_sharing", None)) == [Mode.SOFT, Mode.HARD]
    slid = Settings().with_weight("not_sharing", 7).apply(problem)
    assert list(map(slid.cost, slid.constraints)) == [3, 7]


def test_a_pin_is_hard_until_softening_lifts_it():
    settings = Settings(pins={"a": "G1", "gone": "G1"})
    problem = settings.apply(Problem(ROOMS, ENTITIES))
    assert not score(problem, plan("G2 G1")).valid
    assert settings.with_mode(problem.constraints, Mode.SOFT).pins == {"gone": "G1"}


def test_comparing_plans_names_moves_and_what_they_mend_and_break():
    private, placed = Constraint("not_sharing", "a"), Constraint("allocation", "a", ("G1",))
    change = compare(Problem(ROOMS, ENTITIES, (private, placed), NO_SPACE), plan("G1 G1"), plan("G2 G1"))
    assert change.moves == (Move("a", "G1", "G2"),)
    assert [v.constraint for v in (*change.mended, *change.broken)] == [private, placed]
    assert change.cost == -30


def test_a_problem_built_in_code_reports_all_its_faults():
    with pytest.raises(ValueError, match=r"'G1' is listed twice.*unknown entity 'c'.*size of 'a'"):
        Problem((*ROOMS, ROOMS[0]), (Entity("a", -1),), (Constraint("not_sharing", "c"),))
