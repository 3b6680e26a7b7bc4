"""What was guessed about an upload is stored: opening guesses nothing, and an edit only what it changed."""

import ast
import io
import json
from pathlib import Path

import openpyxl
import pytest
from drawing_makers import dxf
from file_makers import closed, exported, files, never_guessing

import osa.files
from osa.files import Dataset, InputError, load
from osa.files.building.decisions import Use
from osa.files.guessing.guesses import Guesses
from osa.files.table import Role
from osa.model import Unit

SIZED = "entity,size\nAnn,9\n"
MANAGED = "name,size,manager\nAnn Lee,9,\nBo Ng,9,Ann Lee (1042)\nCy Ro,9,Di Po (7)\nEd Wu,9,Ann Lee (1042)\n"
UPLOADS = {
    "totals and headings": files("room,area\nLevel 1\nA1,10\nA2,20\nTotal,30\nLevel 2\nB1,5\n", SIZED),
    "floors filled down": files("room,area,floor\nA1,10,1\nA2,20,\nB1,30,2\nB2,9,\n", SIZED),
    "no workplace": files("room,area,type\nA1,10,Office\nW,4,Toilet\nC,,Corridor\n", SIZED),
    "desks": files("room,seats\nA1,4\n", "name,team\nAnn,Sales\nBo,Sales\n"),
    "a town": files(entities="entity,size,office\nAnn,9,Leeds\nBo,9,York\n"),
    "managers": files(entities=MANAGED),
    "repeated numbers": files("room,area,building\n1,9,N\n2,9,N\n1,9,S\n2,9,S\n", SIZED),
    "adjacency": files(constraints="kind,subject,target\nadjacency,Ann,Bob\n"),
    "a drawing": [*files("room,area\n101,12\n102,12\n103,12\n", SIZED), ("plan.dxf", dxf())],
    "only a drawing": [*files(None, SIZED), ("plan.dxf", dxf())],
}


def uploaded(name):
    return load(UPLOADS[name], suggested=True).dataset


def stored(dataset):
    return Dataset.from_json(dataset.to_json())


def with_cell(dataset, table, row, column, cell):
    source = dataset.tables[table]
    return dataset.with_table(table, source.with_cells({(row, source.layout.columns[column]): cell}))


def edited_workbook(dataset, edit):
    book = openpyxl.load_workbook(io.BytesIO(exported(dataset)))
    edit(book)
    book.save(content := io.BytesIO())
    return load([("plan.xlsx", content.getvalue())])


def test_building_imports_nothing_that_guesses():
    guessing = ("guessing", "migration", "drawings.finding", "drawings.matching", "drawings.neighbours")
    folder = Path(osa.files.__file__).parent
    for path in [*folder.glob("building/*.py"), *folder.glob("drawings/fit*.py")]:
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        names = [f"{n.module}.{a.name}" for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names]
        assert not [name for name in names if name.removeprefix("osa.files.").startswith(guessing)], path


@pytest.mark.parametrize("name", UPLOADS)
def test_stored_work_and_workbooks_open_the_same_with_no_guessing(name):
    dataset = uploaded(name)
    problem, content, workbook = dataset.problem(), dataset.to_json(), exported(dataset)
    with never_guessing():
        for opened in (Dataset.from_json(content), load([("plan.xlsx", workbook)]).dataset):
            assert opened.problem() == problem
            assert opened.problem().floor_plans == problem.floor_plans
        assert Dataset.from_json(content).to_json() == content
        with pytest.raises(AssertionError, match="guess"):
            Dataset(dataset.tables).problem()


def test_a_later_guess_reaches_only_what_is_edited(monkeypatch):
    dataset = stored(uploaded("no workplace"))
    monkeypatch.setattr(Guesses, "use", lambda self, said: Use.NO_WORKPLACE)
    dataset = dataset.with_table(0, dataset.tables[0].with_records([{"room": "N", "area": 9, "type": "Den"}]))
    assert closed(dataset.problem()) == ["W", "N"]


def test_retyping_a_room_opens_or_closes_it():
    dataset = with_cell(stored(uploaded("no workplace")), 0, 2, "type", "Study")
    assert closed(dataset.problem()) == []
    assert closed(with_cell(stored(dataset), 0, 1, "type", "WC").problem()) == ["A1"]


def test_a_total_stays_one_when_it_no_longer_adds_up_and_a_typed_row_is_data():
    rooms = "room,area\n" + "".join(f"A{n},10\n" for n in range(5)) + "Yhteensä,50\n"
    dataset = with_cell(stored(load(files(rooms, SIZED)).dataset), 0, 1, "area", 12.0)
    dataset = dataset.with_table(0, dataset.tables[0].with_records([{"room": "Hall", "area": 52.0}]))
    for opened in (stored(dataset), load([("plan.xlsx", exported(dataset))]).dataset):
        assert list(opened.problem().room) == ["A0", "A1", "A2", "A3", "A4", "Hall"]


def test_floors_are_still_filled_down_after_one_is_typed_twice():
    dataset = with_cell(stored(uploaded("floors filled down")), 0, 2, "floor", "1")
    assert [room.floor for room in dataset.problem().rooms] == ["1", "1", "2", "2"]


def test_a_manager_is_found_when_they_join_and_lost_when_they_go():
    dataset = stored(uploaded("managers"))
    dataset = dataset.with_table(1, dataset.tables[1].with_records([{"entity": "Di Po", "size": 9.0}]))
    assert [e.head for e in dataset.problem().entities] == ["", "Ann Lee", "Di Po", "Ann Lee", ""]
    dataset = stored(dataset).with_table(1, dataset.tables[1].without_rows([1]))
    assert [e.head for e in dataset.problem().entities] == ["", "Di Po", "", ""]


def test_giving_areas_and_sizes_ends_a_plan_by_desks():
    dataset = stored(uploaded("desks"))
    rooms = dataset.tables[0].with_column("area")
    dataset = with_cell(dataset.with_table(0, rooms), 0, 1, "area", 30.0)
    assert (dataset.unit, dataset.with_size(8).unit) == (Unit.DESKS, Unit.SQUARE_METRES)


def test_a_room_that_is_added_is_found_in_the_drawing():
    dataset = stored(uploaded("a drawing")).with_records(Role.ROOMS, [{"room": "104", "area": 12.0}])
    assert dataset.problem().room["104"].adjacent == ("103",)


def test_in_a_workbook_only_the_rows_that_were_changed_are_guessed_at():
    dataset = uploaded("totals and headings")
    dataset = dataset.with_table(0, dataset.tables[0].with_records([{"room": "Total", "area": 35.0}]))

    def edit(book):
        book["Rooms"].insert_rows(2)
        book["Rooms"]["A2"] = "Printed on 3 May"
        book["Rooms"].append(["Level 3"])
        book["Rooms"].append(["C1", 7])

    rooms = edited_workbook(dataset, edit).dataset.problem().rooms
    floors = {"A1": "Level 1", "A2": "Level 1", "B1": "Level 2", "Total": "Level 2", "C1": "Level 3"}
    assert {room.id: room.floor for room in rooms} == floors


@pytest.mark.parametrize(
    "damage",
    [
        lambda book: book.remove(book["Stored decisions"]),
        lambda book: book["Stored decisions"].delete_rows(2),
    ],
)
def test_a_workbook_without_its_decisions_is_read_afresh_with_a_note(damage):
    dataset = uploaded("totals and headings")
    loaded = edited_workbook(dataset, damage)
    assert loaded.dataset.problem() == dataset.problem()
    assert "The tables are read afresh" in loaded.changes[0]


@pytest.mark.parametrize("damage", [{"uses": {"WC": "maybe"}}, {"fits": {"a": "b"}}, {"heads": None}])
def test_damaged_decisions_are_reported(damage):
    content = json.loads(uploaded("desks").to_json())
    content["decisions"] |= damage
    with pytest.raises(InputError, match="damaged"):
        Dataset.from_json(json.dumps(content))
