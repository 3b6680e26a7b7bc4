"""Exports of HR and booking systems, all made up."""

import pytest
from file_makers import files

from osa import Result, Settings, Status
from osa.files import Dataset, load, write_workbook
from osa.files.guessing.remote import remote_rows

NAMES = ["Ann Aho", "Bo Berg", "Cy Cole", "Di Dunn", "Ed Eng", "Flo Fox"]
ROOMS = "room,desks\nA1,4\nA2,4\n"
ASSETS = (
    "Item,Item kind,Area,Capacity\n"
    + "".join(f"D{n},Hot desk,{'East' if n < 4 else 'West'},1\n" for n in range(8))
    + "Fir,Conference room,East,6\nK1,Locker,West,1\nZ1,Kayak,West,1\n"
)


def bookings(days=(1, 3)):
    rows = [(day + n % 2, name, "Tax" if n < 3 else "Law") for day in days for n, name in enumerate(NAMES)]
    return "Reservation no,Day,Reserved for,Team,Area\n" + "".join(
        f"R{n},2027-03-0{day},{name},{team},East\n" for n, (day, name, team) in enumerate(rows)
    )


def roster(*places):
    header = "Worker ID,Preferred - Given Name,Preferred - Family Name,Working Title,Base,Active Status\n"
    rows = (
        f"{700 + n},{name.replace(' ', ',')},Clerk,{place},{'Yes' if n else 'No'}\n"
        for n, (name, place) in enumerate(zip(NAMES, places, strict=False))
    )
    return header + "".join(rows)


def test_of_things_to_book_only_the_desks_count_and_an_area_of_words_is_a_zone():
    loaded = load(files(None, "name,team\nAnn,Tax\n", things=ASSETS))
    assert {room.id: room.seats for room in loaded.dataset.problem().rooms} == {"East": 4, "West": 4}
    assert "Left out as not desks, since 'Item kind' is 'Locker'." in " ".join(loaded.notes)


def test_where_only_a_log_names_people_each_is_read_once_with_their_days():
    loaded = load(files(ROOMS, None, log=bookings()))
    ann, bo, *others = loaded.dataset.problem().entities
    assert [each.label for each in (ann, bo, *others)] == NAMES
    assert (ann.group, set(ann.days), set(bo.days)) == ("Tax", {"Mon", "Wed"}, {"Tue", "Thu"})
    assert "It is a log" in " ".join(loaded.notes)


def test_names_and_titles_are_found_under_longer_headers_and_a_status_that_is_used_is_not_unused():
    data = load(files(ROOMS, roster("York", "York", "York"))).dataset
    assert [(e.label, e.role) for e in data.problem().entities] == [
        ("Bo Berg", "Clerk"),
        ("Cy Cole", "Clerk"),
    ]
    assert not data.unused
    assert not any("Kept for" in note and "Active Status" in note for note in data.notes)


def test_the_remote_can_be_left_out_and_stay_out_of_a_newer_list():
    places = ("York", "York", "Remote (US)", "Remote 2 days")
    data = load(files(ROOMS, roster(*places))).dataset
    (base,) = data.unused
    table = data.tables[base.table]
    data = data.with_table(base.table, table.with_left_out(remote_rows(table, base.place)))
    newer = load(files(None, roster(*places, "WFH")), onto=data).dataset
    book = load([("plan.xlsx", write_workbook(data, Settings(), Result(Status.UNKNOWN)))]).dataset
    for each in (data, Dataset.from_json(data.to_json()), newer, book):
        assert [entity.label for entity in each.problem().entities] == ["Bo Berg", "Di Dunn"]


@pytest.mark.parametrize(
    ("header", "cell", "said"), [("Start", "08:30", "times of day"), ("Desk ratio", "0.7", "applies neither")]
)
def test_an_unused_column_is_called_what_it_is(header, cell, said):
    staff = f"name,team,{header}\n" + "".join(f"{name},Tax,{cell}\n" for name in NAMES)
    (unused,) = load(files(ROOMS, staff)).dataset.unused
    assert said in unused.why


def test_levels_are_not_said_to_be_kept_only_for_the_export():
    teams = ("A,Aa,Tax", "A,Aa,Law", "A,Ab,Ops", "B,Ba,Web", "B,Ba,Web", "B,Bb,App")
    staff = "name,division,department,team\n" + "".join(
        f"{n},{t}\n" for n, t in zip(NAMES, teams, strict=True)
    )
    data = load(files(ROOMS, staff)).dataset
    assert "department" in data.problem().levels
    assert not any("Kept for" in note and "'department'" in note for note in data.notes)
