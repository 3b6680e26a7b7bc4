"""Random problems, written in random shapes, read back equal."""

import csv
import io
import random
from dataclasses import replace

import pytest
from file_makers import workbook

from osa.files import Dataset, load, write_workbook
from osa.model import Entity, Room, Unit
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.planning.settings import Settings
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS
from osa.rules.members import with_yielded
from osa.rules.rule import Constraint, Mode

ROOM_IDS = ["G01", "g02", "001", "1.10", "1.1", "NA", "1E5", "2-14", "B 12", "Büro 3", "101", "102", "TRUE"]
NAMES = [
    "Ann Lee",
    "O'Neil, Pat",
    "Zoë",
    "007",
    "null",
    'The "Pit"',
    "R&D",
    "<b>x</b>",
    "Café",
    "None",
    "Hard",
]
HEADERS = {
    "room": ["room", "Room No.", "Space ID", "rm.rm_id"],
    "area": ["area", "Net Area", "Room size"],
    "floor": ["floor", "Level", "Storey"],
    "adjacent": ["adjacent", "Next to", "Neighbours"],
    "seats": ["seats", "Desks", "Capacity"],
    "available": ["available", "Is available"],
    "entity": ["entity", "Employee", "Name", "Staff member"],
    "size": ["size", "Space required", "Area needed"],
    "group": ["group", "Team", "Dept"],
    "head": ["head", "Reports to"],
    "current room": ["current room", "Existing room", "Current office"],
    "kind": ["kind", "Constraint type", "Rule"],
    "subject": ["subject", "Who"],
    "target": ["target", "With"],
    "mode": ["mode", "Hard/Soft"],
    "weight": ["weight", "Penalty"],
}


def random_problem(rng):
    ids, names = rng.sample(ROOM_IDS, rng.randint(2, 9)), rng.sample(NAMES, rng.randint(2, 9))
    rooms = tuple(
        Room(
            id, rng.randint(80, 400) / 10, rng.choice("G12"),
            adjacent=tuple(rng.sample(ids, rng.randint(1, 2))), seats=rng.randint(0, 4),
            available=rng.random() < 0.9,
        )
        for id in ids
    )  # fmt: skip
    entities = tuple(
        Entity(
            name, rng.randint(50, 250) / 10, group=rng.choice(["", "Sales", "IT"]),
            head=rng.choice(["", *names]), current_room=rng.choice(["", *ids]),
        )
        for name in names
    )  # fmt: skip
    pools = {Refers.ENTITY: names, Refers.ROOM: ids, Refers.ROOMS: ids, Refers.NOTHING: []}
    listed = []
    kinds = [
        kind
        for kind in KINDS.values()
        if {kind.subject, kind.target} <= pools.keys() and kind.name not in ("vacate", "choice")
    ]
    for kind in rng.choices(kinds, k=rng.randint(1, 8)):
        count = {Refers.NOTHING: 0, Refers.ROOMS: rng.randint(1, 2)}.get(kind.target, 1)
        subject, targets = rng.choice(pools[kind.subject]), tuple(rng.sample(pools[kind.target], count))
        listed.append(
            Constraint(kind.name, subject, targets, rng.choice(list(Mode)), rng.choice([None, 0, 2.5]))
        )
    return Problem(rooms, entities, with_yielded(rooms, entities, listed)), listed


class Shape:
    """One person's way of keeping spreadsheets."""

    def __init__(self, rng):
        self.rng = rng
        self.unit = rng.choice([Unit.SQUARE_METRES, Unit.SQUARE_FEET])
        self.unit_in_cells = rng.random() < 0.3
        self.separator = rng.choice(",;\t|")
        self.mark = rng.choice(".,")
        self.is_workbook = rng.random() < 0.3

    def number(self, value):
        if value is None or self.is_workbook:
            return "" if value is None else value
        return f"{value:.5f}".removesuffix(".00000").replace(".", self.mark)

    def area(self, value):
        if self.unit_in_cells:
            return f"{self.unit.of(value):.5f} {self.unit}".replace(".", self.mark)
        return self.number(round(self.unit.of(value), 5))

    def reference(self, id):
        return self.rng.choice([id, f" {id} ", id.upper(), id.lower()])

    def references(self, ids):
        return self.rng.choice(["; ", ";"]).join(map(self.reference, ids))

    def table(self, records, total=None):
        rng = self.rng
        records = [{**record, "Remarks": rng.choice(["", "ask Pat", "a, b; c"])} for record in records]
        columns = rng.sample(list(records[0]), len(records[0]))
        header = [rng.choice([str, str.upper, str.title])(rng.choice(HEADERS.get(c, [c]))) for c in columns]
        for index, column in enumerate(columns):
            if column in ("area", "size") and not self.unit_in_cells:
                header[index] += f" ({self.unit})"
        rows = [[record[column] for column in columns] for record in records]
        if rng.random() < 0.3:
            rows.insert(rng.randrange(len(rows)), [])
        if total and rng.random() < 0.5:
            rows.append([total.get(column, "") for column in columns])
        top = rng.choice([[], [["Space survey"]], [["Space survey"], ["Printed 1 May"], []]])
        margin = [""] * rng.randint(0, 2)
        return [margin + row if row else row for row in (*top, header, *rows)]

    def files(self, problem, listed):
        rng = self.rng
        rooms = [
            {
                "room": r.id, "area": self.area(r.area), "floor": r.floor, "seats": self.number(r.seats),
                "adjacent": self.references(r.adjacent),
                "available": rng.choice(["yes", "Y", "TRUE", ""] if r.available else ["no", "N", "0"]),
            }
            for r in problem.rooms
        ]  # fmt: skip
        entities = [
            {
                "entity": e.id, "size": self.area(e.size), "group": e.group, "head": self.reference(e.head),
                "current room": self.reference(e.current_room),
            }
            for e in problem.entities
        ]  # fmt: skip
        constraints = [
            {
                "kind": rng.choice([c.kind, KINDS[c.kind].label]), "subject": self.reference(c.subject),
                "target": self.references(c.targets), "mode": rng.choice([str, str.upper])(c.mode),
                "weight": self.number(c.weight),
            }
            for c in listed
        ]  # fmt: skip
        total = {"room": "Total", "area": self.area(sum(room.area for room in problem.rooms))}
        tables = [self.table(rooms, total), self.table(entities), self.table(constraints), [["Read me"]]]
        rng.shuffle(tables)
        if self.is_workbook:
            return [("book.xlsx", workbook({f"Sheet{i}": rows for i, rows in enumerate(tables)}))]
        return [(f"{i}.csv", self.delimited(rows)) for i, rows in enumerate(tables)]

    def delimited(self, rows):
        ending, quoting = (
            self.rng.choice(["\n", "\r\n", "\r"]),
            self.rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        )
        csv.writer(
            text := io.StringIO(), delimiter=self.separator, lineterminator=ending, quoting=quoting
        ).writerows(rows)
        return text.getvalue().encode(self.rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def rounded(problem):
    return replace(
        problem,
        rooms=tuple(replace(room, area=round(room.area, 3)) for room in problem.rooms),
        entities=tuple(replace(entity, size=round(entity.size, 3)) for entity in problem.entities),
    )


@pytest.mark.parametrize("seed", range(80))
def test_any_shape_reads_back_equal_and_survives_the_store_and_the_export(seed):
    rng = random.Random(seed)
    problem, listed = random_problem(rng)
    shape = Shape(rng)
    dataset = load(shape.files(problem, listed)).dataset
    assert rounded(dataset.problem()) == replace(problem, unit=shape.unit)
    assert Dataset.from_json(dataset.to_json()) == dataset

    plan = {entity.id: rng.choice(problem.rooms).id for entity in problem.entities}
    settings = Settings(
        {"stay": Mode.OFF}, {"overuse": rng.randint(0, 9)}, {listed[0].key: Mode.HARD}, {listed[-1].key: 3.5},
        dict(rng.sample(list(plan.items()), 1)), {problem.rooms[0].id: False},
    )  # fmt: skip
    again = load([("plan.xlsx", write_workbook(dataset, settings, Result(Status.FEASIBLE, plan)))])
    assert (again.dataset.problem(), again.settings, again.plan) == (dataset.problem(), settings, plan)
