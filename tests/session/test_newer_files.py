"""A newer file over work, through the session. All the data is made up."""

from dataclasses import replace

import pytest
from drawing_makers import dxf, listed, picture
from made_up_work import ROOMS, Planner

from osa.files import load
from osa.files.drawings.drawing import Placement
from osa.files.table import Role
from osa.rules.rule import Mode

PEOPLE = [
    ("Ann Oak", "Sales", "Red"),
    ("Bo Elm", "Sales", "Red"),
    ("Cy Ash", "Sales", "Blue"),
    ("Florence Yew", "Legal", "Blue"),
    ("Gus Fir", "Legal", "Red"),
    ("Hal Box", "Legal", "Blue"),
]
RULES = "kind,subject,target,mode\nsame_room,Bo Elm,Florence Yew,soft\nnon_allocation,Gus Fir,301,soft\n"
BY_NAME = "name,team,size", "{name},{team},9"
BY_ID = "employee id,name,team,size", "{n:04},{name},{team},9"
WITH_EMAIL = "name,email,team,size", "{name},u{n}@firm.example,{team},9"
TEMPS = "name,team,size\nIda Temp,Sales,9\nJo Agency,Legal,9\n"


def staff(form, people=PEOPLE):
    header, row = form
    rows = (row.format(n=n, name=a, team=b, squad=c) for n, (a, b, c) in enumerate(people, 71))
    return "\n".join([header, *rows, ""])


def at_work(people, rooms=ROOMS, rules=RULES):
    """Solved, with Florence pinned, a room closed and one rule made hard."""
    planner = Planner()
    planner.upload(rooms=rooms, staff=people, rules=rules)
    assert planner.session.seating.close([planner.session.problem.rooms[-1].id])
    assert planner.session.rules.set_mode(planner.rules("same_room"), Mode.HARD)
    planner.solve()
    assert planner.session.seating.pin([planner.session.problem.entities[3].id])
    return planner


def places(planner):
    session = planner.session
    return [session.snapshot.plan.get(entity.id) for entity in session.problem.entities]


def names(planner):
    return [entity.label for entity in planner.session.dataset.reading.entities]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (staff(BY_NAME), staff(BY_ID), "the same name: Ann Oak is now Ann Oak (0071)"),
        (staff(BY_ID), staff(BY_NAME), "the same name: Ann Oak (0071) is now Ann Oak"),
        (staff(BY_ID), staff(BY_ID).replace("\n00", "\n"), "Ann Oak (0071) is now Ann Oak (71)"),
        (staff(BY_NAME), staff(BY_NAME).replace("Florence", "Florance"), "Florence Yew is now Florance Yew"),
        (staff(BY_NAME), staff(BY_NAME).replace("Florence Yew", '"Yew, Florence"'), "is now Yew, Florence"),
        (staff(BY_ID), staff(BY_ID).replace("Yew", "Birch"), "the same id: Florence Yew (0074) is now"),
        (staff(WITH_EMAIL), staff(WITH_EMAIL).replace("Yew", "Birch"), "the same email: Florence Yew is now"),
        (staff(WITH_EMAIL), staff(WITH_EMAIL, [*PEOPLE, PEOPLE[3]]), "Joined: Florence Yew."),
        (staff(BY_ID), staff(BY_ID, [*PEOPLE, PEOPLE[3]]), "Joined: Florence Yew."),
    ],
    ids=[
        "to ids",
        "to names",
        "zeros",
        "spelling",
        "order",
        "married",
        "email",
        "namesake",
        "namesake by id",
    ],
)
def test_people_keep_their_place_pin_and_rules(old, new, said):
    planner = at_work(old)
    before, seats = planner.session.snapshot, places(planner)
    receipt = planner.upload(december=new)
    assert receipt.lines[0].startswith("Kept: 1 of 1 pin, 2 of 2 rules, 1 of 1 closing and 6 of 6 places.")
    assert said in " ".join(receipt.lines) and "Left" not in " ".join(receipt.lines)
    florence = planner.session.problem.entities[3].id
    assert places(planner)[:6] == seats and planner.session.snapshot.settings.pins == {florence: seats[3]}
    assert [(rule.targets, rule.mode) for rule in planner.rules("same_room")] == [((florence,), Mode.HARD)]
    assert planner.session.intake.last_update().lines == receipt.lines
    assert planner.session.history.undo() and planner.session.snapshot == before
    assert planner.session.intake.last_update() is None


def test_a_joiner_who_is_given_a_leavers_number_takes_over_nothing():
    planner = at_work(staff(BY_ID), rules=RULES.replace("Florence Yew", "0074"))
    lines = planner.upload(december=staff(BY_ID).replace("Florence Yew", "Zed Pine")).lines
    assert lines[0].startswith("Kept: 0 of 1 pin, 1 of 2 rules, 1 of 1 closing and 5 of 6 places.")
    assert {"Joined: Zed Pine.", "Left: Florence Yew."} <= set(lines)
    assert places(planner)[3] is None and not planner.rules("same_room")


def test_rows_that_are_numbered_afresh_are_known_by_their_names():
    planner = at_work(staff(BY_ID))
    seats = places(planner)
    planner.upload(december=staff(BY_ID, PEOPLE[::-1]))
    assert places(planner) == seats[::-1]


def test_a_namesake_with_another_number_is_someone_else():
    planner = at_work(staff(BY_ID))
    lines = planner.upload(december=staff(BY_ID).replace("0076", "0099")).lines
    assert {"Joined: Hal Box.", "Left: Hal Box."} <= set(lines)


@pytest.mark.parametrize(
    ("new", "ids"),
    [
        ("room,area\n1,30\n2,30\n3,30\n", ["1", "2", "3"]),
        ("room,building,area\n01,Old,30\n02,Old,30\n03,Old,30\n03,New,8\n", ["Old/01", "Old/02", "Old/03"]),
    ],
)
def test_rooms_keep_their_people_closings_and_rules(new, ids):
    planner = at_work(staff(BY_NAME), "room,area\n01,30\n02,30\n03,30\n", RULES.replace("301", "03"))
    now = dict(zip(["01", "02", "03"], ids, strict=True))
    seats = places(planner)
    planner.upload(survey=new)
    assert places(planner) == [now[room] for room in seats]
    assert planner.session.snapshot.settings.available == {ids[2]: False}
    assert [rule.targets for rule in planner.rules("non_allocation")] == [(ids[2],)]


@pytest.mark.parametrize(("replaces", "count"), [(False, 8), (True, 2)])
def test_a_list_of_other_people_is_asked_about(replaces, count):
    planner = at_work(staff(BY_NAME))
    before, files = planner.session.snapshot, [("temps.csv", TEMPS.encode())]
    assert [doubt.old for doubt in planner.session.intake.upload(files).doubts] == ["staff.csv"]
    assert planner.session.snapshot == before
    planner.session.intake.upload(files, replaces)
    assert len(names(planner)) == count


def test_with_nobody_to_ask_nobody_is_lost():
    old = load([("rooms.csv", ROOMS.encode()), ("staff.csv", staff(BY_NAME).encode())]).dataset
    loaded = load([("temps.csv", f"{TEMPS}Ann Oak,Legal,9\n".encode())], onto=old)
    assert len(loaded.dataset.problem().entities) == 8
    assert loaded.dataset.problem().entity["Ann Oak"].group == "Legal"
    assert "Added temps.csv, and kept staff.csv" in loaded.changes[0]


def test_of_two_lists_only_the_matching_one_is_replaced():
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=staff(BY_NAME), temps=TEMPS)
    receipt = planner.upload(december=staff(BY_NAME, PEOPLE[1:]))
    assert receipt.lines == ["Replaced the people of staff.csv.", "Left: Ann Oak."]
    assert len(names(planner)) == 7


@pytest.mark.parametrize("is_same_work", [True, False])
def test_a_chosen_column_holds_when_columns_are_added_and_moved(is_same_work):
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=staff(("name,team,squad,size", "{name},{team},{squad},9")))
    planner.read_team_from("squad")
    if not is_same_work:
        planner.session.intake.clear()
    planner.upload(december=staff(("team,job title,size,squad,name", "{team},Clerk,9,{squad},{name}")))
    entities = planner.session.dataset.reading.entities
    assert [(e.group, e.role) for e in entities] == [(squad, "Clerk") for *_, squad in PEOPLE]


@pytest.mark.parametrize("is_exported", [False, True])
def test_edited_cells_and_rows_brought_back_hold_month_after_month(is_exported):
    listed = staff(("name,team,size,status", "{name},{team},9,Active")) + "Ivy Bay,Legal,9,Terminated\n"
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=listed)
    planner.edit(Role.ENTITIES, 1, "group", "Legal")
    planner.edit(Role.ENTITIES, 2, "size", 14.0)
    planner.edit(Role.ENTITIES, 3, "entity", "Cyril Ashe")
    planner.session.data.bring_back(planner.table(Role.ENTITIES)[0], [7])
    if is_exported:
        planner.solve()
        workbook, planner = planner.session.downloads.workbook()(), Planner()
        planner.session.intake.upload([("plan.xlsx", workbook)])
    for month in ("november", "december"):
        said = " ".join(planner.upload(**{month: listed.replace("Elm,Sales,9", "Elm,Sales,11")}).lines)
        people = planner.session.problem.entity
        assert (people["Ann Oak"].group, people["Bo Elm"].size) == ("Legal", 11)
        assert {"Cyril Ashe", "Ivy Bay"} <= people.keys() and "Joined" not in said
        assert "team of Ann Oak (Legal, where the file has Sales)" in said and "stay in: Ivy Bay" in said
        assert ("size of Bo Elm (11, where you had 14)" in said) == (month == "november")


def test_rows_that_were_deleted_or_added_stay_so():
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=staff(BY_NAME))
    index, table = planner.table(Role.ENTITIES)
    planner.session.data.edit(index, table.with_records([{"entity": "New Hire", "size": 9.0}]))
    planner.session.data.delete_rows(index, [1])
    expected = names(planner)
    for month in ("november", "december"):
        planner.upload(**{month: staff(BY_NAME)})
        assert names(planner) == expected


def test_a_workbook_follows_a_newer_list_that_comes_with_it():
    planner = at_work(staff(BY_NAME))
    workbook = planner.session.downloads.workbook()()
    loaded = load([("plan.xlsx", workbook), ("december.csv", staff(BY_ID).encode())])
    assert list(loaded.plan.values()) == places(planner) and list(loaded.settings.pins) == ["0074"]


def test_two_lists_with_the_same_ids_are_each_brought_up_to_date():
    temps = staff(BY_ID, [("Ida Temp", "Sales", ""), ("Jo Agency", "Legal", "")])
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=staff(BY_ID), temps=temps)
    planner.solve()
    seats = places(planner)
    for newer in ({"december": staff(BY_ID)}, {"agency": temps}):
        assert planner.upload(**newer).lines[0] == "Kept: 8 of 8 places."
        assert places(planner) == seats


def test_a_list_that_lacks_most_columns_is_asked_about_and_can_be_joined():
    planner = Planner()
    planner.upload(rooms=ROOMS, staff=staff(("name,team,size", "{name},{team},9")))
    files = [("jobs.csv", staff(("name,job title", "{name},Clerk")).encode())]
    assert "lacks 'team' and 'size'" in planner.session.intake.upload(files).doubts[0].why
    planner.session.intake.upload(files, replaces=False)
    entities = planner.session.problem.entities
    assert [(e.group, e.role) for e in entities] == [(team, "Clerk") for _, team, _ in PEOPLE]


def test_seat_lists_and_tables_by_team_replace_only_their_like():
    seats = staff(("desk,zone,occupant", "1.N.0{n},North,{name}"))
    policy = "team,days in office\nSales,3\nLegal,2\n"
    planner = Planner()
    planner.upload(staff=staff(("employee id,name,team", "{n},{name},{team}")))
    for newer in ({"seats": seats}, {"policy": policy}, {"seats 2": seats}, {"policy 2": policy}):
        assert not planner.upload(**newer).doubts
    files = [table.file for table in planner.session.dataset.tables if table.file.endswith(".csv")]
    assert files == ["staff.csv", "seats 2.csv", "policy 2.csv"] and len(names(planner)) == 6


@pytest.fixture
def drawn():
    rooms = "room,area,floor\n" + "".join(f"{r.id},{r.area},{r.floor}\n" for r in (*listed(), *listed("2")))
    planner = Planner()
    planner.upload(rooms=rooms, staff=staff(BY_NAME))
    planner.session.intake.upload([("plan.dxf", dxf())])
    return planner


@pytest.mark.parametrize(("shift", "placed"), [(0, ["101"]), (40, [])])
def test_a_revised_drawing_replaces_the_old_with_the_corrections_that_fit(drawn, shift, placed):
    old = replace(drawn.session.dataset.drawings[0], layer="P1").with_room("101", Placement("0.0", (1, 1)))
    drawn.session.data.correct_drawing(old, "Corrected")
    receipt = drawn.session.intake.upload([("plan rev B.dxf", dxf(shift=shift))])
    (new,) = drawn.session.dataset.drawings
    assert (new.file, new.layer, list(new.placed)) == ("plan rev B.dxf", "P1", placed)
    assert ("To be set again" in receipt.lines[0]) == (not placed)


def test_a_drawing_of_another_floor_is_added_and_one_without_numbers_is_asked_about(drawn):
    assert not drawn.session.intake.upload([("upstairs.dxf", dxf(floor="2"))]).doubts
    assert len(drawn.session.dataset.drawings) == 2
    doubts = drawn.session.intake.upload([("Floor 2.png", picture())]).doubts
    assert [doubt.old for doubt in doubts] == ["upstairs.dxf"]


def test_the_seat_list_of_another_floor_is_asked_about():
    planner = Planner()
    planner.upload(first=staff(("desk,zone,occupant", "1.N.0{n},North,{name}"), PEOPLE[:3]))
    receipt = planner.upload(second=staff(("desk,zone,occupant", "2.S.0{n},South,{name}"), PEOPLE[3:]))
    assert [doubt.old for doubt in receipt.doubts] == ["first.csv"]
