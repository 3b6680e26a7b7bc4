"""The rules that are suggested, and how those that were taken follow the data."""

import io
import json
import random
from dataclasses import replace

import openpyxl
import pytest
from file_makers import closed, exported, files

from osa.files import Dataset, load, load_paths
from osa.planning.scorer import score
from osa.rules.rule import Constraint, Mode, Origin

ROOMS = (
    "room,area,desks,type\nA1,30,4,Open plan\nA2,12,1,Private office\nM1,20,0,Meeting room\n"
    "M2,20,,Meeting room\nK,9,,Kitchen\n"
)
STAFF = "name,department,job title\nAnn,Sales,Sales Director\nBo,Sales,PA to the Director\nCy,Legal,Clerk\n"
TEAMS = "team,headcount\nSales,3\nLegal,2\nCEO,1\n"


def dataset(rooms=ROOMS, entities=STAFF, **others):
    return load(files(rooms, entities, **others)).dataset


def state(given):
    return {each.key: each.taken for each in given.suggestions}


def test_suggestions_change_nothing_until_taken_and_are_then_ordinary_rules():
    plain = dataset()
    assert (plain.reading.listed, len(plain.suggestion_notes)) == ((), 3)
    taken = Dataset.from_json(plain.with_suggested().to_json())
    assert taken.reading.listed == (
        Constraint("keep_together", "each group"),
        Constraint("own_rooms", "each group"),
        Constraint("non_allocation", "everyone", ("type: Meeting room",), Mode.HARD),
    )
    assert state(taken) == {
        "keep_together": True,
        "own_rooms": True,
        "no_desks": True,
        "private_rooms": False,
    }
    assert (taken.with_suggested(), taken.suggestion_notes) == (taken, ())
    for key in state(taken):
        taken = taken.with_suggestion(key, take=False)
    assert taken.problem() == plain.problem()


def test_a_rule_that_the_files_have_is_not_suggested_twice():
    given = dataset(rules="kind,subject,weight\nkeep_together,each Department,3\n").with_suggested()
    assert [rule.weight for rule in given.reading.listed if rule.kind == "keep_together"] == [3]


def test_private_rooms_are_for_directors_and_not_for_their_assistants():
    problem = dataset().with_suggestion("private_rooms").problem()
    assert [(m.kind, m.subject) for m, _ in problem.asked if m.of] == [
        ("not_sharing", "Ann"),
        ("allocation", "Ann"),
    ]
    assert "private_rooms" not in state(dataset(ROOMS.replace("1,Private", "2,Shared")))


def test_whoever_is_in_a_room_without_desks_may_stay_and_nobody_may_join_them():
    entities = "entity,current room,people\nAnn,M1,1\nBo,A1,1\nCy,,1\nPrinter,,0\n"
    problem = dataset(entities=entities).with_suggested().problem()
    fine = {"Ann": "M1", "Bo": "A1", "Cy": "A1", "Printer": "M2"}
    assert score(problem, fine).valid
    assert not any(score(problem, fine | move).valid for move in ({"Cy": "M1"}, {"Bo": "M2"}, {"Ann": "M2"}))


def test_a_room_that_somebody_needs_or_whose_seats_were_not_counted_is_not_barred():
    rooms = "room,area,seats,type\nA1,30,4,Office\nA2,30,,Office\nL,30,,Wet room\nT,30,40,Lecture theatre\n"
    given = dataset(rooms, "entity,size,needs\nAnn,9,wet room\nBo,9,\n").with_suggested()
    assert [rule.targets for rule in given.reading.listed] == [("type: Lecture theatre",)]


@pytest.mark.parametrize(
    ("size", "use", "expected"),
    [(9, "", (Mode.HARD, True)), (19, "Meeting room", (Mode.SOFT, True)), (19, "", (Mode.SOFT, False))],
)
def test_by_area_rooms_are_barred_outright_only_if_the_others_hold_everyone(size, use, expected):
    given = dataset(f"room,area,seats,type\nA1,30,4,\nA2,30,0,{use}\n", f"entity,size\nA,{size}\nB,{size}\n")
    (suggestion,) = given.suggestions
    assert (suggestion.rules[0].mode, suggestion.advised) == expected


def test_rows_that_are_teams_split_and_are_kept_together():
    plain = dataset("zone,desks\nNorth,4\nSouth,4\n", TEAMS)
    assert (list(plain.problem().entity), len(plain.suggestion_notes)) == (["Sales", "Legal", "CEO"], 3)
    taken = plain.with_suggested()
    assert [e.group for e in taken.problem().entities] == ["Sales"] * 3 + ["Legal"] * 2 + ["CEO"]
    assert state(taken) == {"split": True, "keep_together": True, "own_rooms": True}
    whole = taken.with_suggestion("split", take=False)
    assert whole.problem() == plain.problem()
    assert whole.with_suggestion("split").problem() == taken.problem()


def test_nothing_is_suggested_for_a_benchmark(instances):
    given = load_paths([instances / "nott1.txt"]).dataset
    assert (given.suggestions, given.with_suggested()) == ((), given)


def no_desks(given):
    return next((each for each in given.suggestions if each.key == "no_desks"), None)


def barred(given):
    rules = [rule for rule in given.problem().constraints if rule.kind == "non_allocation"]
    return {room for rule in rules for room in given.problem().catalogue.rooms_named(*rule.targets)}


def retyped(given, row, type):
    return given.with_table(0, given.tables[0].with_cells({(row, 3): type}))


def in_a_workbook(given):
    book = openpyxl.load_workbook(io.BytesIO(exported(given)))
    book["Rooms"]["D3"] = "Conference room"
    book.save(content := io.BytesIO())
    return load([("plan.xlsx", content.getvalue())]).dataset


def as_release_2_stored_it(given):
    return Dataset.from_json(json.dumps(json.loads(given.to_json()) | {"format": 2, "edition": 2}))


NEWER = ROOMS.replace("Private office", "Conference room")
CHANGES = {
    "a cell": lambda given: retyped(given, 2, "Conference room"),
    "after a restart": lambda given: retyped(Dataset.from_json(given.to_json()), 2, "Conference room"),
    "after an export": lambda given: retyped(
        load([("p.xlsx", exported(given))]).dataset, 2, "Conference room"
    ),
    "in the workbook": in_a_workbook,
    "older work": lambda given: retyped(as_release_2_stored_it(given), 2, "Conference room"),
    "a newer file": lambda given: load(files(NEWER, None), onto=given).dataset,
    "its seats": lambda given: given.with_seats({"A2": 0}),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_taken_suggestion_follows_the_data(change):
    changed = CHANGES[change](dataset().with_suggested())
    assert no_desks(changed).taken
    assert "the 3 rooms" in no_desks(changed).sentence
    assert barred(changed) == {"A2", "M1", "M2"}
    assert [rule.origin for rule in changed.reading.listed] == [Origin.SUGGESTION] * 3
    assert not barred(changed.with_suggestion("no_desks", False))


def test_a_suggestion_with_nothing_left_to_say_has_no_rules_until_it_has():
    given = dataset("room,area,desks,type\nA1,30,4,Office\nM1,20,6,Meeting room\n").with_suggested()
    offices = Dataset.from_json(retyped(given, 2, "Office").to_json())
    assert (no_desks(offices), barred(offices)) == (None, set())
    assert barred(retyped(offices, 1, "Boardroom")) == {"A1"}


def test_a_suggestion_that_was_edited_is_left_alone_and_no_longer_claims_more_than_its_rule():
    given = dataset().with_suggested()
    (rule,) = no_desks(given).rules
    given = retyped(given.with_rule_replaced(rule, replace(rule, mode=Mode.SOFT)), 2, "Conference room")
    assert (no_desks(given).taken, barred(given)) == (False, {"M1", "M2"})
    assert given.reading.listed[-1].origin is Origin.ROW
    assert barred(given.with_suggestion("no_desks")) == {"A2", "M1", "M2"}


def test_a_suggestion_that_was_dropped_or_deleted_does_not_come_back():
    given = dataset().with_suggested()
    for without in (given.with_suggestion("no_desks", False), given.without_rule(no_desks(given).rules[0])):
        assert not barred(retyped(without, 2, "Conference room"))


def test_a_rule_about_one_of_the_rooms_is_not_the_suggestion():
    given = dataset(constraints="kind,subject,target\nnon_allocation,everyone,M1\n")
    assert not no_desks(given).taken
    assert no_desks(given.with_rules([Constraint("non_allocation", "everyone", ("M2",))])).taken


def test_private_rooms_follow_a_promotion():
    given = dataset().with_suggestion("private_rooms")
    given = given.with_table(1, given.tables[1].with_cells({(3, 2): "Professor"}))
    assert state(given)["private_rooms"]
    assert {rule.subject for rule in given.reading.listed} == {"role: Sales Director", "role: *Professor*"}


def test_a_barred_room_that_is_retyped_as_a_toilet_closes():
    given = dataset(ROOMS.replace("A2,12,1,Private office", "A2,12,0,Open plan")).with_suggested()
    assert "A2" in barred(given)
    given = retyped(given, 2, "Toilet")
    assert (closed(given.problem()), barred(given)) == (["A2", "K"], {"M1", "M2"})


@pytest.mark.parametrize("seed", [37, 42, 45, 54])
def test_through_any_edits_the_rules_are_those_of_the_sentence(seed):
    chance = random.Random(seed)
    rooms = (
        "room,area,desks,type\n" + "".join(f"A{n},30,4,Office\n" for n in range(5)) + "M,20,0,Meeting room\n"
    )
    given = dataset(rooms, "name,team,current room\nAnn,S,A0\nBo,S,A1\nCy,L,\n").with_suggested()
    for _ in range(12):
        type = chance.choice(["Office", "Toilet", "Conference room", "Meeting room", "Lab"])
        desks, room = chance.choice([0.0, 2.0]), chance.choice(["A0", "A3", "M", ""])
        index, column, cell = chance.choice([(0, 3, type), (0, 2, desks), (1, 2, room)])
        table = given.tables[index]
        given = given.with_table(index, table.with_cells({(chance.choice(table.body), column): cell}))
        suggestion = no_desks(given)
        listed = {rule.key for rule in given.reading.listed if rule.kind == "non_allocation"}
        assert listed == {rule.key for rule in (suggestion.advice if suggestion else ())}
        assert suggestion is None or suggestion.taken
