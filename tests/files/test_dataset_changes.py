"""A dataset over time: stored, edited, read another way, brought up to date."""

import subprocess
import sys
from dataclasses import replace

import pytest
from file_makers import ENTITIES, INPUTS, ROOMS, areas, faults, files, notes, read

from osa.files import Dataset, InputError, load
from osa.files.guessing.choices import memory_of, with_columns, with_role
from osa.files.table import Role
from osa.model import Unit
from osa.model.adjacency import Adjacency
from osa.rules.rule import Constraint

ESTATE = (
    "building,floor,room,area,type,adjacent\nN,1,N1,10,Office,N2\nN,1,N2,4,WC,N3\nN,2,N3,20,office,\n"
    "S,1,S1,30,Office,\nS,1,S2,?!,Plant,\n"
)
NEXT_TO = "kind,subject,target\nadjacency,Ann,Bob\n"


def test_the_first_stored_form_still_opens():
    """Saved scenarios hold this text. Never change it."""
    stored = (
        '{"format":1,"tables":[{"file":"a.xlsx","sheet":"R","rows":[["Title"],["No","Sq ft","Use"],'
        '[101.0,"107,639","Office"],[102.0,50.0,"WC"]],"layout":{"role":"rooms","header":1,"columns":'
        '{"room":0,"area":1,"type":2},"unit":"sq ft","decimal":",","floor":"1","building":"","notes":[],'
        '"questions":[]}},{"file":"b.csv","sheet":"","rows":[["entity","size"],["Ann","9"]],"layout":{"role":'
        '"entities","header":0,"columns":{"entity":0,"size":1},"unit":"m²","decimal":".","floor":"",'
        '"building":"","notes":[],"questions":[]}}],"only":{"type":["Office"]},"adjacency":"none"}'
    )
    problem = Dataset.from_json(stored).problem()
    assert (areas(problem), problem.rooms[0].floor, list(problem.entity)) == ({"101": 10}, "1", ["Ann"])


@pytest.mark.parametrize(
    ("stored", "words"), [('{"format":99}', "newer version"), ('{"format":1', "damaged")]
)
def test_a_stored_form_that_cannot_be_opened(stored, words):
    with pytest.raises(InputError, match=words):
        Dataset.from_json(stored)


def test_a_fault_is_mended_in_place_and_rows_keep_their_numbers():
    dataset = load(files(rooms="room,area\nA1,x\nA1,5\nA2,y\n")).dataset
    dataset = dataset.with_table(0, dataset.tables[0].without_rows([2]).with_cells({(1, 1): "10"}))
    assert [fault.row for fault in dataset.reading.faults] == [4]
    assert areas(dataset.with_table(0, dataset.tables[0].without_rows([3])).problem()) == {"A1": 10}


def test_a_column_that_cannot_be_guessed_can_be_named():
    given = files(rooms=None, export="Report\nLocus,Extent,area\nA1,10,North\n")
    assert faults(given)
    assert areas(load(given, columns={"room": "locus", "area": "Extent"}).dataset.problem()) == {"A1": 10}


def test_the_planners_choices_are_remembered_for_the_next_file_with_those_headers():
    table = load(files(rooms=None, may="Locus,Extent\nA1,107.64\n")).dataset.tables[-1]
    table = with_columns(with_role(table, Role.ROOMS), {"room": 0, "area": 1})
    memory = dict([memory_of(table.laid_out(replace(table.layout, unit=Unit.SQUARE_FEET)))])
    june = load(files(rooms=None, june="June\n\nLOCUS,Extent\nB1,215.28\n"), recall=memory.get)
    assert areas(june.dataset.problem()) == {"B1": 20}
    assert any("as you chose" in note for note in june.notes)


def test_files_may_come_one_at_a_time():
    dataset = None
    for file in [("c.csv", NEXT_TO), ("r.csv", ROOMS), ("s.csv", "Name,Room,Size\nAnn,A1,9\nBob,A2,9\n")]:
        dataset = load([(file[0], file[1].encode())], onto=dataset).dataset
    assert dataset.problem().today == {"Ann": "A1", "Bob": "A2"}


def test_a_newer_file_replaces_its_table_and_says_what_no_longer_matches():
    typed = [{"kind": "not_sharing", "subject": "Cy"}]
    old = load(files(constraints=NEXT_TO)).dataset.with_records(Role.CONSTRAINTS, typed)
    loaded = load([("june.csv", ENTITIES.replace("Bob", "Di").encode())], onto=old)
    assert not loaded.is_new
    assert loaded.changes[1:3] == ("Joined: Di.", "Left: Bob.")
    assert loaded.dataset.reading.set_aside == (
        "constraints.csv, row 2: 'Bob' is no longer listed, so this is set aside.",
    )
    mended = load([("wishes.csv", NEXT_TO.replace("Bob", "Di").encode())], onto=loaded.dataset).dataset
    assert set(mended.problem().constraints) == {
        Constraint("not_sharing", "Cy"),
        Constraint("adjacency", "Ann", ("Di",)),
    }


def test_one_of_two_room_lists_is_replaced_by_its_name():
    old = load(files(annex="room,area\nX1,5\n")).dataset
    new = load([("annex.csv", b"room,area\nX2,6\n")], onto=old).dataset
    assert list(new.problem().room) == ["A1", "A2", "B1", "X2"]


def test_other_rooms_with_other_people_leave_nothing_of_the_old():
    loaded = load(files(entities="entity,size\nZed,9\n"), onto=load(files(constraints=NEXT_TO)).dataset)
    assert loaded.is_new
    assert loaded.dataset.problem().constraints == ()


def test_only_the_chosen_rooms_are_planned_with_or_checked():
    assert faults(rooms=ESTATE)[0].row == 6
    problem = load(files(ESTATE), only={"building": ["n"], "type": ["Office"]}).dataset.problem()
    assert (list(problem.room), problem.adjacent_pairs) == (["N1", "N3"], frozenset())


def test_whoever_is_in_a_room_that_was_not_chosen_must_move_from_it():
    loaded = load(files(ESTATE, "entity,size,current room\nAnn,9,S1\n"), only={"building": ["N"]})
    problem = loaded.dataset.problem()
    assert (problem.today, problem.room["S1"].available) == ({"Ann": "S1"}, False)
    assert any("1 room of type WC" in note for note in loaded.notes)


def pairs(problem):
    return {f"{a}-{b}" for a, b in problem.adjacent_pairs if a < b}


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        ("101 102 103 105", "101-102 102-103"),
        ("010 020 030 050", "010-020 020-030"),
        ("2 4 6 10", "2-4 4-6"),
        ("E1 E2 W3 W4 Hall", "E1-E2 W3-W4"),
        ("1.09 1.10 1.10a 1.11", "1.09-1.10 1.10-1.10a 1.10a-1.11"),
    ],
)
def test_adjacency_from_consecutive_numbers(numbers, expected):
    rooms = "room,area,floor\n" + "".join(f"{n},9,1\n" for n in numbers.split()) + "104,9,2\n"
    assert pairs(read(rooms=rooms, constraints=NEXT_TO)) == set(expected.split())
    assert "derived from consecutive numbers" in notes(rooms=rooms, constraints=NEXT_TO)


@pytest.mark.parametrize("scale", [1, 1000])
def test_adjacency_from_positions_joins_neighbours_and_not_diagonals_or_wings(scale):
    places = {"a": (0, 0), "b": (4, 0), "c": (8, 0), "d": (0, 6), "e": (4, 6), "y": (60, 0), "z": (64, 0)}
    rooms = "room,area,x,y\n" + "".join(f"{id},9,{x * scale},{y * scale}\n" for id, (x, y) in places.items())
    dataset = load(files(rooms, constraints=NEXT_TO)).dataset
    assert pairs(dataset.problem()) == {"a-b", "b-c", "a-d", "b-e", "d-e", "y-z"}
    typed = dataset.with_adjacency_typed()
    assert (typed.problem(), typed.reading.adjacency) == (dataset.problem(), None)


def test_adjacency_never_quietly_means_the_same_room():
    dataset = load(files("room,area\nHall,9\nLoft,9\n", constraints=NEXT_TO)).dataset
    assert "ask for adjacency" in dataset.reading.faults[0].message
    assert "only within one room" in replace(dataset, adjacency=Adjacency.NONE).reading.notes[0]


def test_reading_csv_imports_no_heavy_library():
    script = (
        f"import sys, osa.files; osa.files.load_paths([{str(INPUTS / 'clean')!r}]).dataset.problem();"
        "print(*{'pandas', 'xlsxwriter', 'streamlit', 'numba', 'xlrd'} & set(sys.modules))"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, check=True, cwd=INPUTS.parents[2]
    )
    assert run.stdout.strip() == b""


def test_a_guess_can_be_refused_or_confirmed():
    beside = files(rooms="room,area,capacity\nA1,10,2\n")
    assert load(beside, columns={"seats": ""}).dataset.problem().rooms[0].seats == 0
    alone = files(rooms="room,capacity\nA1,2\n")
    assert areas(load(alone, columns={"area": "capacity"}).dataset.problem()) == {"A1": 2}
