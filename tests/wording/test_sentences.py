"""Rules about many read as a planner would say them, and are told by rule."""

from dataclasses import replace

import pytest

from osa.analysis.assessment import assess
from osa.analysis.figures import figures
from osa.analysis.moves import MoveList, people_moving
from osa.analysis.outcomes import grouped, outcomes
from osa.model import Entity, Room, Unit
from osa.planning.problem import Problem
from osa.planning.scorer import score
from osa.planning.settings import Settings
from osa.rules.members import with_yielded
from osa.rules.rule import Constraint, Mode
from osa.wording.sentences import weight_labels, wish

ROOMS = (
    Room("G1", 10, "Ground", type="Office", seats=1),
    Room("G2", 20, "Ground", type="Meeting room"),
    Room("201", 30, "2", type="Office", seats=2, columns={"Wing": "East"}),
)
PEOPLE = (
    Entity("a", 5, "Ann", "Sales", role="Sales Director", current_room="G1"),
    Entity("b", 5, "Bo", "Sales", role="Analyst", current_room="G2", columns={"Contract": "Visitor"}),
    Entity("c", 5, "Cy", "Legal", role="Director", current_room="201"),
)
ZONES = (Room("2 North", 3, "2", seats=3), Room("2 South", 4, "2", seats=4))
TEAMS = (*Entity("Engineering", 5, people=5).split_up(), *Entity("HR", 2, people=2).split_up())
STACKED = dict(zip((e.id for e in TEAMS), ["2 North"] * 3 + ["2 South"] * 4, strict=True))

SENTENCES = [
    ("keep_together", "each group", (), "Each team should be on one floor"),
    ("keep_together", "role: Director", (), "The Directors should be on one floor"),
    ("own_rooms", "each Contract", (), "Each Contract should share rooms with nobody else"),
    ("not_sharing", "role: *Director*", (), "Every Director should have a private room"),
    ("not_sharing", "Analyst; a", (), "Every Analyst and Ann should have a private room"),
    ("non_allocation", "everyone", ("type: Meeting room",), "Nobody should be in a Meeting room"),
    ("non_allocation", "Sales", ("seats: 0",), "Nobody in Sales should be in a room with no desks"),
    ("allocation", "group: Legal", ("floor: Ground",), "Everyone in Legal should be on the Ground floor"),
    ("allocation", "a", ("floor: 2", "type: Office"), "Ann should be on floor 2 or in an Office"),
    ("allocation", "Contract: Visitor", ("Wing: East",),
     "Everyone whose Contract is Visitor should be in a room whose Wing is East"),
    ("group_by", "role: Analyst", ("role: Director",), "Every Analyst should be near a Director"),
    ("away_from", "Sales", ("Legal",), "Everyone in Sales should be away from everyone in Legal"),
    ("not_same_room", "role: *Director*", ("role: *Director*",),
     "No Director should share a room with another of them"),
    ("non_allocation", "everyone except current room: G2; a", ("G2",),
     "Nobody except those in G2 today and Ann should be in G2"),
    ("capacity", "floor: 2", (), "No room on floor 2 should be overused"),
    ("stay", "Legal", (), "Everyone in Legal should stay where they are"),
    ("within", "group: Sales", ("Legal",), "Sales should be within 15 m of Legal"),
    ("vacate", "floor: 2", (), "Floor 2 should be left empty"),
    ("vacate", "each floor", (), "Each floor should be left empty if it can be spared"),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "subject", "targets", "sentence"), SENTENCES)
def test_a_rule_about_many_reads_as_a_sentence(kind, subject, targets, sentence):
    rule = Constraint(kind, subject, targets)
    assert wish(Problem(ROOMS, PEOPLE, (rule,)), rule) == sentence


def test_violations_are_told_by_rule_and_a_column_is_one_rule():
    rules = Constraint("not_sharing", "role: *Director*"), Constraint("keep_together", "each group")
    problem = Problem(ROOMS, PEOPLE, with_yielded(ROOMS, PEOPLE, rules))
    plan = {"a": "G1", "b": "201", "c": "201"}
    scored = score(problem, plan)
    broken = assess(problem, plan).broken
    assert [(told.summary, told.cost) for told in broken] == [
        ("Every Director should have a private room: kept for 1 of 2 directors", 50),
        ("Each team should be on one floor: kept for 1 of 2 teams", 16),
        ("Everyone should stay where they are: kept for 2 of 3 people", 5),
    ]
    assert [line.text for line in broken[1].breaches()] == [
        "Sales should be on one floor, but has 1 on floor 2 and 1 on the Ground floor"
    ]
    assert outcomes(problem, plan, scored)[-1].standing == "kept for both rooms"
    assert figures(problem, plan, scored).rules_broken == 2


def test_a_conflict_is_told_by_rule():
    private = Constraint("not_sharing", "role: *Director*", mode=Mode.HARD)
    problem = Problem(ROOMS, PEOPLE, with_yielded(ROOMS, PEOPLE, [private]))
    hard = [member for member, _ in problem.asked if member.mode == Mode.HARD]
    assert [group.text for group in grouped(problem, hard)] == [
        "Every Director must have a private room (Ann and Cy)",
        "Every room must have a seat for everyone (G1 and room 201)",
    ]


def test_split_teams_are_counts_and_a_plan_by_desks_speaks_of_desks():
    rule = Constraint("allocation", "Engineering", ("2 North",))
    problem = Problem(ZONES, TEAMS, with_yielded(ZONES, TEAMS, [rule]), unit=Unit.DESKS)
    crowded = STACKED | {"HR#1": "2 North"}
    told = assess(problem, crowded).broken
    assert [line.text for each in told for line in each.breaches()] == [
        "2 North must have a desk for everyone, but has 4 people for 3 desks",
        "2 of Engineering should be in 2 North, but are in 2 South",
    ]
    assert weight_labels(problem.unit)["underuse"] == "Empty desks"


def test_movers_are_people_without_newcomers_or_team_mates_who_trade_places():
    problem = Problem(ZONES, TEAMS)
    traded = STACKED | {"Engineering#1": "2 South", "Engineering#5": "2 North", "HR#1": "2 North"}
    assert [line[1:4] for line in MoveList(problem, STACKED, traded).lines] == [
        ("2 South", "2 North", "1 of HR")
    ]
    office = Problem(ROOMS, (replace(PEOPLE[0], people=4), *PEOPLE[1:]))
    assert people_moving(office, {"a": "G1", "b": "G2"}, {"a": "201", "b": "G2", "c": "G1"}) == 4


def test_whoever_loses_their_room_counts_as_moving_though_no_rule_is_broken():
    problem = Settings(available={"G1": False}).apply(Problem(ROOMS, PEOPLE, with_yielded(ROOMS, PEOPLE)))
    plan = {"a": "G2", "b": "201", "c": "201"}
    scored = score(problem, plan)
    (stay,) = assess(problem, plan).broken
    assert (stay.standing, stay.cost) == ("kept for 1 of 3 people (1 must move, as their room is closed)", 5)
    assert figures(problem, plan, scored).people_moving == 2
