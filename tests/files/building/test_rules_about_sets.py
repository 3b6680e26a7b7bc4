"""Rules that name teams, roles and places: read from tables, edited, and kept through a newer list."""

from dataclasses import replace

import pytest
from file_makers import faults, files, read

from osa.files import Dataset, load, turnover
from osa.model import Distance
from osa.rules.rule import Constraint, Mode

ROOMS = (
    "Room No.,Building,Level,Area,Room Type,Wing\nN1,North,1,20,Office,East\nN2,North,1,20,Lab,West\n"
    "N3,North,2,20,Office,East\nS1,South,2,20,Lab,\n"
)
STAFF = (
    "Employee ID,Full name,Department,Job title,Size,Contract\n"
    "E1,Ann Lee,Sales,Sales Director,9,Staff\nE2,Bo Ray,Sales,Clerk,9,Visitor\n"
    'E3,Cy Fox,"Research, Development",Clerk,9,Staff\nE4,Di Oak,Legal,Director,9,\n'
)
HEADER = "kind,subject,target,mode,weight,limit\n"


def dataset(rules="", staff=STAFF, rooms=ROOMS, **others):
    return load(files(rooms, staff, rules=HEADER + rules if rules else None, **others)).dataset


def asked(rules, **tables):
    """Each member's kind, subject and targets."""
    return [" ".join((m.kind, m.subject, *m.targets)) for m, _ in dataset(rules, **tables).problem().rules]


@pytest.mark.parametrize(
    ("cell", "ids"),
    [
        ("group: Sales", "E1 E2"),
        ("Department: sales", "E1 E2"),
        ("team:Sales", "E1 E2"),
        ("Sales", "E1 E2"),
        ("Director", "E4"),
        ("Job title: *director*", "E1 E4"),
        ("Contract: Visitor", "E2"),
        ("Everyone", "E1 E2 E3 E4"),
        ('"group: Research, Development"', "E3"),
        ('"Research, Development"', "E3"),
        ('"group: Sales, Legal"', "E1 E2 E4"),
        ("Sales and Legal", "E1 E2 E4"),
        ("Cy Fox; role: Director", "E3 E4"),
        ("everyone except Ann Lee; Legal", "E2 E3"),
        ("each Contract", "E1 E2 E3"),
        ("each group except Legal", "E1 E2 E3"),
    ],
)
def test_a_subject_names_entities(cell, ids):
    assert asked(f"not_sharing,{cell}") == [f"not_sharing {id}" for id in ids.split()]


@pytest.mark.parametrize(
    ("cell", "ids"),
    [
        ("type: Lab", "N2 S1"),
        ("Room Type: lab", "N2 S1"),
        ("floor: 2", "N3 S1"),
        ("Level: 2", "N3 S1"),
        ("floor: North/2", "N3"),
        ('"floor: North/2, South/2"', "N3 S1"),
        ("building: South; N1", "N1 S1"),
        ("Wing: East", "N1 N3"),
    ],
)
def test_a_target_names_rooms(cell, ids):
    ((_, shape),) = dataset(f"allocation,E1,{cell}").problem().rules
    assert shape.rooms == set(ids.split())


def test_a_rule_stays_one_rule_and_a_list_of_ids_stands_for_each_pair():
    rules = dataset("keep together,each Department\naway_from,E1; E2,E3; E4\n").problem().constraints
    assert [(c.subject, *c.targets) for c in rules] == [
        ("each Department",), ("E1", "E3"), ("E1", "E4"), ("E2", "E3"), ("E2", "E4"),
    ]  # fmt: skip


def test_a_name_wins_over_a_group():
    assert asked("not_sharing,Sales", staff=STAFF + "E5,Sales,Legal,Clerk,9,\n") == ["not_sharing E5"]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("together,Sales", ["keep_together Sales"]),
        ("together,Sales; Legal", ["keep_together Sales", "keep_together Legal"]),
        ("together,Ann Lee; Di Oak", ["keep_together E1; E4"]),
        ("together,Ann Lee,Di Oak", ["same_room E1 E4"]),
        ("together,Sales,Di Oak", ["same_room E1 E4", "same_room E2 E4"]),
        ("close,E1,Legal", ["group_by E1 Legal"]),
        ("own room,Legal", ["not_sharing E4"]),
        ("own rooms,Legal", ["own_rooms Legal"]),
        ("vacate,each building", ["vacate building: North", "vacate building: South"]),
        ("capacity,type: Lab", ["capacity N2", "capacity S1"]),
        ("within,Sales", ["within Sales"]),
        ("choice,E1,N3; type: Lab", ["choice E1 N3 type: Lab"]),
    ],
)
def test_spellings_of_kinds(row, expected):
    assert asked(row) == expected


def test_a_limit_is_in_metres_unless_it_says_feet():
    rules = (
        dataset("within,Sales,Legal,,,20\nwithin,Sales,E3,,,100 ft\nwithin,Legal,E3\n").problem().constraints
    )
    assert [rule.limit for rule in rules] == [20, pytest.approx(30.48), None]


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("own_rooms,group: Sails", "subject", "'group: Sales'"),
        ("own_rooms,Sails", "subject", "Did you mean 'Sales'?"),
        ("own_rooms,Contrakt: Staff", "subject", "'Contract: Staff'"),
        ("not_sharing,everyone except Ann Lea", "subject", "Did you mean 'Ann Lee'?"),
        ("own_rooms,each head", "subject", "no entity has a head"),
        ("allocation,E1,type: Lob", "target", "'type: Lab'"),
        ("allocation,E1,Labs", "target", "Did you mean 'type: Lab'?"),
        ("within,Sales,each group", "target", "can only be the subject"),
        ("together,E1", "target", "needs an entity as its target"),
        ("keep_together,Sales,Legal", "target", "takes no target"),
        ("within,Sales,Legal,,,-3", "limit", "negative"),
    ],
)
def test_a_wrong_rule_has_its_place_and_the_nearest_match(row, column, words):
    (fault,) = faults(rooms=ROOMS, entities=STAFF, rules=f"{HEADER}not_sharing,E1\n{row}")
    assert (fault.file, fault.row, fault.column) == ("rules.csv", 3, column)
    assert words in fault.message


def test_a_name_of_both_a_group_and_a_role_is_a_fault():
    (fault,) = faults(
        rooms=ROOMS, entities=STAFF + "E5,Ed,Clerk,Clerk,9,\n", rules=HEADER + "own_rooms,Clerk"
    )
    assert "'group: Clerk' or 'role: Clerk'" in fault.message


def test_a_set_of_rooms_that_are_not_planned_with_is_set_aside():
    north = replace(
        dataset("non_allocation,E1,building: South; N1\nvacate,floor: South/2"), only={"building": ("North",)}
    )
    assert north.problem().constraints == (Constraint("non_allocation", "E1", ("N1",)),)
    assert len(north.reading.set_aside) == 2


@pytest.mark.parametrize(
    "rule",
    [
        Constraint("within", "group: Research, Development", ("role: *Director*",), Mode.HARD, 2.5, 0),
        Constraint("non_allocation", "everyone except E1; E2", ("type: Lab", "N1"), Mode.OFF),
        Constraint("vacate", "each floor", weight=0),
        Constraint("keep_together", "E1; E3"),
        Constraint("needs", "Sales", ("Lab", "Office")),
        Constraint("stay", "Sales", mode=Mode.HARD),
    ],
)
def test_a_rule_is_added_stored_and_deleted(rule):
    added = Dataset.from_json(dataset().with_rules([rule]).to_json())
    assert added.problem().constraints == (rule,)
    assert added.without_rule(replace(rule, mode=Mode.SOFT, weight=9)).problem().constraints == ()
    old = Constraint("not_sharing", "E1")
    assert dataset("not_sharing,E1").with_rule_replaced(old, rule).problem().constraints == (rule,)


def test_one_rule_of_a_row_that_lists_several_is_changed_and_the_row_keeps_its_other_cells():
    before = dataset(wishes="Rule,Who,With,Mandatory,Reason\nnext to,Ann Lee,E2; E3; E4,yes,Audit\n")
    first, second, third = before.reading.listed
    within = Constraint("within", "E1", ("Legal",), limit=5)
    after = before.with_rule_replaced(second, within).without_rule(first)
    assert after.problem().constraints == (within, third)
    assert [row[4] for row in after.tables[-1].rows[1:] if row] == ["Audit", "Audit"]


def test_a_rule_about_many_takes_the_place_of_what_a_column_yields():
    rooms, staff = "room,area,seats,type\nN1,9,1,Lab\nN2,9,1,Office\n", "entity,size,current room\nAnn,9,N1\n"
    problem = dataset("seats,type: Lab,,soft\nstay,everyone,,,20\n", staff, rooms).problem()
    assert [(m.kind, m.subject, m.mode, problem.cost(m)) for m, _ in problem.asked] == [
        ("seats", "N1", Mode.SOFT, 20), ("stay", "Ann", Mode.SOFT, 20), ("seats", "N2", Mode.HARD, 20),
    ]  # fmt: skip


def test_an_edit_that_empties_a_set_sets_its_rule_aside():
    before = dataset("own_rooms,Legal\n")
    after = before.with_table(1, before.tables[1].with_cells({(4, 2): "Sales"}))
    assert (after.problem().constraints, len(after.reading.set_aside)) == ((), 1)


def test_deleting_what_a_column_yields_switches_it_off():
    before = dataset(staff="entity,size,current room\nAnn,9,N1\n")
    (stay,) = before.problem().constraints
    assert before.without_rule(stay).problem().constraints == (replace(stay, mode=Mode.OFF),)


NEWER = STAFF.replace("E4,Di Oak,Legal,Director,9,\n", "E5,Ed Ash,Sales,Clerk,9,\n").replace(
    "Bo Ray,Sales", "Bo Ray,Ops"
)


def test_a_newer_list_gives_rules_their_new_members_and_sets_aside_those_about_leavers():
    rules = 'not_sharing,Sales\nown_rooms,group: Legal\naway_from,E1,E3 E4\nwithin,E1,"Oak, Di"\n'
    old = dataset(rules)
    new = load([("june.csv", NEWER.encode())], onto=old).dataset
    kept = ["not_sharing E1", "not_sharing E5", "away_from E1 E3"]
    for each in (new, Dataset.from_json(new.to_json()), new.with_size(5).after(new)):
        assert [" ".join((m.kind, m.subject, *m.targets)) for m, _ in each.problem().rules] == kept
        assert [note.partition(":")[0][-1] for note in each.reading.set_aside] == ["3", "4", "5"]
    assert [fault.row for fault in dataset(rules, NEWER).reading.faults][:2] == [3, 4]
    back = load([("july.csv", STAFF.encode())], onto=new).dataset
    assert (back.problem(), back.gone) == (old.problem(), frozenset())


def test_a_rule_outlasts_the_leaver_whom_it_excepts():
    old = dataset("not_sharing,everyone except Di Oak; Legal")
    new = load([("june.csv", NEWER.encode())], onto=old).dataset
    assert [member.subject for member, _ in new.problem().rules] == ["E1", "E2", "E3", "E5"]


def test_a_slip_is_still_a_fault_after_a_newer_list():
    old = dataset("not_sharing,E4\nnot_sharing,E44\n")
    new = load([("june.csv", NEWER.encode())], onto=old).dataset
    assert [fault.row for fault in new.reading.faults] == [3]


def test_a_rule_about_a_row_that_is_marked_as_a_leaver_is_set_aside():
    staff = "id,name,size,status\n1,Ann Lee,9,Active\n2,Bo Ray,9,Terminated\n3,Cy Fox,9,Active\n"
    given = dataset('not_sharing,"Ray, Bo"\nnot_sharing,2; 3\n', staff)
    assert (given.problem().constraints, len(given.reading.set_aside)) == (
        (Constraint("not_sharing", "3"),),
        2,
    )


def test_a_head_who_left_does_not_block():
    old = dataset(staff="entity,size,head\nAnn,9,Bo\nBo,9,\nCy,9,\n")
    new = load([("june.csv", b"entity,size,head\nAnn,9,Bo\nCy,9,\n")], onto=old).dataset
    assert new.problem().constraints == ()


def test_turnover_says_who_joined_left_and_changed_team():
    assert turnover(dataset(), dataset(staff=NEWER)).sentences() == [
        "Joined: Ed Ash.", "Left: Di Oak.", "Changed team: Bo Ray (Sales to Ops).",
    ]  # fmt: skip
    teams = [dataset(staff=f"entity,size,people,split\nSales,90,{n},yes\n") for n in (9, 12)]
    assert turnover(*teams).sentences() == ["Changed in number: Sales (9 to 12)."]
    assert not turnover(dataset(), dataset())


def test_distances_between_rooms_floors_and_buildings():
    table = "From,To,Distance (ft)\nn1,N2,100\nfloor: North/1,North/2,12 m\nNorth,Building South,1000\n"
    table += "N2,N1,200\n"
    given = dataset(distances=table)
    assert given.problem().distances == (
        Distance("N1", "N2", pytest.approx(30.48)),
        Distance("floor: North/1", "floor: North/2", 12),
        Distance("building: North", "building: South", pytest.approx(304.8)),
    )
    assert any("row 5" in note and "shorter" in note for note in given.reading.notes)
    assert len(replace(given, only={"building": ("North",)}).problem().distances) == 2


def test_wrong_distances_have_their_place():
    found = faults(
        rooms=ROOMS, entities=STAFF, distances="from,to,distance\nN1,N22,5\nN1,N2,-1\nN1,floor: 9,3\nN1,N3,\n"
    )
    assert [(fault.row, fault.column) for fault in found] == [
        (2, "to"),
        (3, "distance"),
        (4, "to"),
        (5, "distance"),
    ]
    assert "Did you mean 'N2'?" in found[0].message


TEAMS = "entity,size,group\nA,9,Sales\nB,9,Legal\nC,9,Ops\n"


@pytest.mark.parametrize(
    ("square", "expected"),
    [
        ("Sales,,5,0\nLegal,5,,2\nOps,0,2,", "Sales Legal 5, Legal Ops 2"),
        ("Sales,-,,\nLegal,High,-,\nOps,none,low,-", "Legal Sales 3, Ops Legal 1"),
        (
            "Sales,X,A,U\nLegal,,X,X\nOps,,,X\n\nKey: A is absolutely necessary,,,",
            "Sales Legal 4, Legal Ops apart",
        ),
        ("Sales,,x,\nLegal,,,\nOps,x,,", "Sales Legal 1, Ops Sales 1"),
        ("Sales,,1,\nLegal,4,,\nOps,,,", "Legal Sales 4"),
    ],
)
def test_a_matrix_is_read_as_rules(square, expected):
    rules = read(entities=TEAMS, near=f"Team,Sales,Legal,Ops\n{square}\n").constraints
    said = (f"{c.subject} {c.targets[0]} {f'{c.weight:g}' if c.kind == 'within' else 'apart'}" for c in rules)
    assert ", ".join(said) == expected


def test_a_matrix_knows_a_team_however_it_is_spelt_and_passes_over_remarks():
    square = "Team,SALES,LEGAL,OPS,Remarks\nSales,9,5,,ask Jo\nLegal,5,9,,\nOps,,,9,\n"
    (rule,) = read(entities=TEAMS, near=square).constraints
    assert (rule.subject, rule.targets, rule.weight) == ("Sales", ("LEGAL",), 5)


def test_a_matrix_of_rooms_is_a_table_of_distances():
    problem = dataset(walks="ft,N1,N2,N3\nN1,0,100,\nN2,100,0,9 m\nN3,,,0\n").problem()
    assert problem.constraints == ()
    assert problem.distances == (Distance("N1", "N2", pytest.approx(30.48)), Distance("N2", "N3", 9))


def test_a_rule_of_a_matrix_is_edited_and_a_wrong_cell_has_its_place():
    square = ",Sales,Legal,Ops\nSales,,5,1\nLegal,5,,\nOps,1,,\n"
    given = dataset(staff=TEAMS, near=square)
    first, second = given.reading.listed
    closer = replace(first, limit=5)
    assert given.with_rule_replaced(first, closer).problem().constraints == (closer, second)
    (fault,) = faults(entities=TEAMS, near=square.replace("Ops,1", "Ops,perhaps"))
    assert (fault.row, fault.column) == (4, "Sales")


@pytest.mark.parametrize("name", ["Sales", "group: Sales", "Department: Sales"])
def test_a_department_is_named_as_a_group_is_where_the_teams_are_the_groups(name):
    teams = ["Sales,Field", "Sales,Inside", "Legal,Contracts", "Legal,Courts"]
    staff = "Name,Department,Team\n" + "".join(f"P{n},{teams[n % 4]}\n" for n in range(12))
    tables = {"rooms": "Room,Desks\nA,12\n", "staff": staff, "rules": f"Kind,Subject\nkeep together,{name}\n"}
    problem = load([(f"{file}.csv", text.encode()) for file, text in tables.items()]).dataset.problem()
    rule = next(rule for rule in problem.constraints if rule.kind == "keep_together")
    assert {problem.entity[id].group for id in problem.catalogue.entities_named(rule.subject)} == {
        "Field",
        "Inside",
    }
