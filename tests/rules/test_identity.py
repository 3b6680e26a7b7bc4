"""A rule is told from every other, even from one that asks the same."""

from dataclasses import replace

import pytest

import osa
from osa import Constraint, Entity, Mode, Problem, Room, Settings, Unit
from osa.analysis.assessment import assess
from osa.files import load, write_workbook
from osa.rules.rule import Origin

ROOMS = (Room("1", 10, "1", seats=1), Room("2", 10, "2", seats=1))
STAFF = (Entity("Ann", 10, group="Ops"), Entity("Bo", 10, group="Ops"))
NEAR = Constraint("within", "Ops", limit=5)
FAR = Constraint("within", "Ops", mode=Mode.HARD, limit=60)
APART = {"Ann": "1", "Bo": "2"}


def problem(*rules):
    return Problem(ROOMS, STAFF, rules)


def modes(settings, of):
    return [rule.mode for rule in settings.apply(of).constraints]


def dataset(*rules):
    tables = {
        "rooms.csv": "room,area,floor\n1,10,1\n2,10,2\n",
        "staff.csv": "name,size,team\nAnn,10,Ops\nBo,10,Ops\n",
        "rules.csv": "kind,subject,mode,limit\n" + "\n".join(rules),
    }
    return load([(name, text.encode()) for name, text in tables.items()]).dataset


def test_a_rule_alone_is_known_by_its_key():
    (rule,) = problem(NEAR).constraints
    assert rule.id == rule.key == ("within", "Ops", ())


@pytest.mark.parametrize("other", [FAR, NEAR])
def test_twins_are_switched_and_weighted_one_at_a_time(other):
    both = problem(NEAR, other)
    first, second = both.constraints
    assert modes(Settings().with_mode([first], Mode.OFF), both) == [Mode.OFF, other.mode]
    weighted = Settings().with_own_weight(second.id, 7).apply(both)
    assert [rule.weight for rule in weighted.constraints] == [None, 7]
    assert len(assess(both, APART).outcomes) == 2


def test_a_key_stands_for_all_twins_as_it_did_in_release_2():
    both = problem(NEAR, FAR)
    assert modes(Settings(modes={NEAR.key: Mode.OFF}), both) == [Mode.OFF, Mode.OFF]
    assert Settings().with_mode(both.constraints, Mode.OFF).without(NEAR.key) == Settings()


def test_a_setting_stays_with_its_rule_as_twins_come_and_go():
    alone, both = problem(NEAR), problem(FAR, NEAR)
    off = Settings().with_mode(alone.constraints, Mode.OFF)
    carried = off.carried_over(alone, both)
    assert modes(carried, both) == [Mode.HARD, Mode.OFF]
    assert carried.carried_over(both, alone) == off
    assert modes(carried.carried_over(both, problem(FAR)), problem(FAR)) == [Mode.HARD]


def test_a_suggested_rule_that_is_off_stays_off_as_it_follows_the_data():
    old, new = (
        problem(Constraint("non_allocation", "everyone", rooms, origin=Origin.SUGGESTION))
        for rooms in (("1",), ("1", "2"))
    )
    assert modes(Settings().with_mode(old.constraints, Mode.OFF).carried_over(old, new), new) == [Mode.OFF]


def test_insisting_on_a_member_leaves_a_rule_at_another_limit_alone():
    both = problem(Constraint("within", "each group", limit=5), Constraint("within", "group: Ops", limit=60))
    insisting = Settings().with_mode(both.members(both.constraints[0]), Mode.HARD).apply(both)
    assert [(c.mode, c.limit, c.origin) for c in insisting.constraints[1:]] == [
        (Mode.SOFT, 60, Origin.ROW),
        (Mode.HARD, 5, Origin.INSISTED),
    ]


@pytest.mark.parametrize("which", [0, 1])
def test_deleting_a_twin_leaves_the_other(which):
    both = dataset("within,Ops,hard,60", "within,Ops,soft,5")
    rules = both.problem().constraints
    assert both.without_rule(rules[which]).problem().constraints == (rules[1 - which],)


def test_a_workbook_keeps_what_was_set_for_one_twin():
    both = dataset("within,Ops,soft,60", "within,Ops,soft,5.5", "within,Ops,soft,5.5")
    _, near, repeat = both.problem().constraints
    settings = Settings().with_mode([repeat], Mode.OFF).with_own_weight(near.id, 4)
    book = write_workbook(both, settings, osa.Result(osa.Status.FEASIBLE, APART))
    assert load([("plan.xlsx", book)]).settings == settings


def test_the_way_out_softens_both_of_two_equal_hard_rules():
    tight = replace(NEAR, mode=Mode.HARD)
    stuck = osa.build_problem(ROOMS, STAFF, (tight, tight), weights={"seats": 1000})
    why = osa.solve(stuck).explanation
    assert osa.score(Settings().with_mode(why.soften, Mode.SOFT).apply(stuck), why.witness).valid


def test_a_written_rule_is_not_taken_for_its_columns():
    staff = [replace(entity, current_room="1") for entity in STAFF]
    built = osa.build_problem(ROOMS, staff, [Constraint("stay", "Ann", ("1",), Mode.HARD)])
    stays = [(rule.subject, rule.origin) for rule in built.constraints if rule.targets]
    assert stays == [("Ann", Origin.ROW), ("Bo", Origin.COLUMN)]


def test_code_builds_the_problem_that_files_give():
    tables = {
        "rooms.csv": "room,desks,floor,features\n1,1,1,sink\n2,2,1,\n3,2,2,\n",
        "staff.csv": "name,needs,head,current room\nAnn,sink,,2\nBo,,Ann,3\n",
        "rules.csv": "kind,subject,target\nnext to,Bo,Ann\n",
    }
    read = load([(name, text.encode()) for name, text in tables.items()]).dataset.problem()
    built = osa.build_problem(
        [
            Room("1", 0, "1", seats=1, features=("sink",)),
            Room("2", 0, "1", seats=2),
            Room("3", 0, "2", seats=2),
        ],
        [Entity("Ann", 0, needs=("sink",), current_room="2"), Entity("Bo", 0, head="Ann", current_room="3")],
        [Constraint("adjacency", "Bo", ("Ann",))],
        unit=Unit.DESKS,
    )
    assert built == read
    assert not osa.score(built, {"Ann": "2", "Bo": "2"}).valid
    assert not osa.score(built, {"Ann": "1", "Bo": "1"}).valid
