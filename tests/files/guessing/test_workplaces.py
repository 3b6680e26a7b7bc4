"""A room is a workplace on evidence."""

import pytest
from file_makers import files

from osa import Result, Settings, Status
from osa.analysis.supply import Supply
from osa.files import Dataset, load, write_workbook

STAFF = "name,size\nAnn,10\nBo,10\nCy,10\n"


def dataset(rooms, staff=STAFF):
    return load(files(rooms, staff), suggested=True).dataset


def used(data):
    """The rooms that people may be put in."""
    return " ".join(room.id for room in Supply(data.problem()).rooms)


@pytest.mark.parametrize(
    ("rooms", "staff", "expected"),
    [
        ("room,type,area\n1,Office,20\n2,Office,20\n3,Undercroft,900\n4,Wudu,9\n", STAFF, "1 2"),
        (
            "room,type,area\n1,Työhuone,12\n2,Työhuone,12\n3,Työhuone,12\n4,Käytävä,30\n5,Sauna,9\n",
            STAFF,
            "1 2 3",
        ),
        (
            "room,name,area\n1,Office A,20\n2,Office B,20\n3,Office store,20\n4,Team meeting room,20\n",
            STAFF,
            "1 2",
        ),
        ("room,name,area\n1,Everest,20\n2,Denali,20\n3,Elbrus,20\n4,Canteen,80\n", STAFF, "1 2 3"),
        ("room,name,area\n1,Office,10\n2,Everest,20\n3,Denali,20\n4,Undercroft,900\n", STAFF, "1 2 3"),
        ("room,area\n1,20\n2,900\n", STAFF, "1 2"),
        (
            "room,name,area\n1,Office,30\n2,Payroll,20\n3,Snug,20\n",
            "name,size,team\nAnn,9,Payroll\nBo,9,Tax\n",
            "1 2",
        ),
        (
            "room,type,area\n1,Office,30\n2,Cell,20\n3,Cell,20\n4,Snug,20\n",
            "name,size,current room\nAnn,9,2\n",
            "1 2 3",
        ),
        (
            "room,type,desks\n1,Office,3\n2,Reception,2\n3,Snug,4\n4,Conf Rm,8\n",
            "name,team\nAnn,A\n",
            "1 2 3",
        ),
        ("room,type,capacity\n1,Office,3\n2,Neukkari,4\n", "name,team\nAnn,A\n", "1"),
        ("room,type,seats,area\n1,Office,3,20\n2,Neukkari,8,18\n3,Snug,2,14\n", "name,team\nAnn,A\n", "1 3"),
    ],
)
def test_people_are_put_only_where_something_shows_that_they_work(rooms, staff, expected):
    assert used(dataset(rooms, staff)) == expected


def test_a_tick_opens_a_sort_of_room_or_keeps_it_empty_and_is_kept():
    data = dataset("room,name,area\n1,Office 1,40\n2,Snug A,20\n3,Snug B,50\n4,Kitchen 2,20\n5,Lab,40\n")
    assert [(each.label, len(each.rooms), each.is_workplace) for each in data.workplaces] == [
        ("Office", 1, True),
        ("Lab", 1, True),
        ("Snug", 2, False),
        ("Kitchen", 1, False),
    ]
    ticked = data.with_workplace("Snug", True).with_workplace("Kitchen", True).with_workplace("Lab", False)
    book = write_workbook(ticked, Settings(), Result(Status.UNKNOWN))
    for each in (ticked, Dataset.from_json(ticked.to_json()), load([("plan.xlsx", book)]).dataset):
        assert used(each) == "1 2 3 4"
        assert [sort.label for sort in each.workplaces if not sort.is_workplace] == ["Lab"]


def test_without_the_rule_every_open_room_is_shown_as_a_workplace_and_one_tick_changes_only_itself():
    data = dataset("room,type,area\n1,Office,40\n2,Snug,20\n3,Den,20\n").with_suggestion("no_desks", False)
    assert all(each.is_workplace for each in data.workplaces)
    assert used(data.with_workplace("Den", False)) == "1 2"


def staff(count):
    return "name,team\n" + "".join(f"Person {n},A\n" for n in range(count))


NOOKS = "room,type,capacity\n1,Office,4\n2,Office,4\n3,Nook,2\n"


def test_a_desk_too_few_opens_no_room_and_a_great_lack_opens_some_aloud():
    assert used(dataset(NOOKS, staff(9))) == "1 2"
    crowded = dataset(NOOKS, staff(12))
    assert used(crowded) == "1 2 3"
    assert "(Nook), since the other rooms are far too few" in crowded.notes[-1]


@pytest.mark.parametrize(("before", "after", "rooms"), [(8, 12, "1 2"), (12, 8, "1 2 3")])
def test_a_newer_list_of_people_changes_no_workplace(before, after, rooms):
    newer = load(files(None, staff(after)), onto=dataset(NOOKS, staff(before)))
    assert used(newer.dataset) == rooms
    assert "'Nook' stays" in newer.changes[-1]


def test_an_empty_lab_has_no_desks_and_where_its_area_is_used_that_is_said():
    rooms = "room,use,area,capacity\n1,Office,30,4\n2,Dry lab,60,8\n3,Lab office,20,2\n"
    assert used(dataset(rooms, staff(3))) == "1 3"
    assert used(dataset(rooms, "name,current room\nAnn,2\n")) == "1 2 3"
    assert "not known as offices (Dry lab)" in dataset(rooms).notes[-1]
