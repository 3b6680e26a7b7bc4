"""Small files to read, and the ways to read them."""

import io
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest.mock import patch

import openpyxl
import pytest

from osa.files import InputError, load, write_workbook
from osa.files.guessing.guesses import Guesses
from osa.planning.result import Result, Status
from osa.planning.settings import Settings

INPUTS = Path(__file__).with_name("inputs")
ROOMS = "room,area,floor\nA1,10,1\nA2,20,1\nB1,30,2\n"
ENTITIES = "entity,size\nAnn,9\nBob,12\nCy,15\n"


def files(rooms=ROOMS, entities=ENTITIES, **others):
    """CSV files named after the arguments. None leaves one out."""
    given = {"rooms": rooms, "entities": entities, **others}
    return [
        (f"{name}.csv", s.encode() if isinstance(s, str) else s) for name, s in given.items() if s is not None
    ]


def read(**tables):
    return load(files(**tables)).dataset.problem()


def notes(**tables):
    return "\n".join(load(files(**tables)).notes)


def faults(given=None, **tables):
    with pytest.raises(InputError) as caught:
        load(given or files(**tables)).dataset.problem()
    return caught.value.faults


def areas(problem):
    return {room.id: round(room.area, 2) for room in problem.rooms}


def sizes(problem):
    return {entity.id: round(entity.size, 2) for entity in problem.entities}


def rows_of(text):
    return [line.split(",") for line in text.splitlines()]


def workbook(sheets, touch=None):
    """`touch` may change the openpyxl workbook before it is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows_of(rows) if isinstance(rows, str) else rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if touch:
        touch(book)
    return saved(book)


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def read_workbook(sheets, touch=None):
    return load([("book.xlsx", workbook(sheets, touch))]).dataset.problem()


def closed(problem):
    return [room.id for room in problem.rooms if not room.available]


def exported(dataset):
    return write_workbook(dataset, Settings(), Result(Status.FEASIBLE, None))


@contextmanager
def never_guessing():
    """Any of today's guesses fails the test."""
    ours = [f"guessing.guesses.Guesses.{name}" for name in vars(Guesses) if not name.startswith("_")]
    others = ("guessing.sieve._Sieve", "guessing.columns.ColumnGuess.__init__", "dataset.suggest")
    with ExitStack() as patches:
        for name in (*ours, *others, "loading.understood", "dataset.with_room_lists"):
            patches.enter_context(patch(f"osa.files.{name}", side_effect=AssertionError(f"guessed: {name}")))
        yield
