"""A made-up firm on two drawn floors: a room list, a staff list, rules, and a DXF file for each floor."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ezdxf.addons import r12writer

from sample_data.parts import names

DEPTH, CORRIDOR, WALL, DOOR = 5.4, 2.0, 0.15, 0.9
OFFICE, TEAM, MEETING = "Private office", "Team room", "Meeting room"
IN_MILLIMETRES = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"

Side = list[tuple[float, str, int]]
"""The rooms along one side of the corridor, from the west: each one's width, type and seats."""

FLOORS: dict[str, tuple[Side, Side]] = {
    "Ground": (
        [(7.2, TEAM, 8), (5.4, TEAM, 6), (2.7, OFFICE, 1), (3.6, "Stairs", 0), (3.6, "Toilets", 0),
         (3.6, "Store", 0), (3.6, TEAM, 4), (7.2, TEAM, 8)],
        [(2.7, OFFICE, 1), (5.4, TEAM, 6), (5.4, MEETING, 0), (4.5, "Lobby", 0), (4.5, "Kitchen", 0),
         (2.7, OFFICE, 1), (3.6, TEAM, 4), (5.4, TEAM, 6), (2.7, OFFICE, 1)],
    ),
    "1": (
        [(3.6, TEAM, 4), (3.6, TEAM, 4), (5.4, TEAM, 6), (2.7, OFFICE, 1), (3.6, "Stairs", 0),
         (3.6, "Toilets", 0), (2.7, OFFICE, 1), (4.5, MEETING, 0), (7.2, TEAM, 8)],
        [(2.7, OFFICE, 1), (7.2, TEAM, 8), (5.4, TEAM, 6), (5.4, MEETING, 0), (2.7, OFFICE, 1),
         (5.4, TEAM, 6), (5.4, TEAM, 6), (2.7, OFFICE, 1)],
    ),
}  # fmt: skip
TEAMS = {
    "Engineering": 22,
    "Sales": 15,
    "Support": 13,
    "Marketing": 9,
    "Design": 8,
    "Finance": 7,
    "Logistics": 7,
}
RULES = [
    ("keep_together", "each group", "", "soft", ""),
    ("own_rooms", "each group", "", "soft", ""),
    ("allocation", "role: Head of team", f"type: {OFFICE}", "hard", ""),
    ("not_sharing", "role: Head of team", "", "hard", ""),
    ("within", "each group", "", "soft", 8),
    ("within", "group: Sales", "group: Marketing", "soft", 12),
    ("within", "group: Design", "group: Engineering", "soft", 12),
    ("within", "group: Support", "group: Logistics", "soft", 12),
]


class DrawnRoom(NamedTuple):
    number: str
    type: str
    seats: int
    left: float
    right: float
    side: int
    """1 north of the corridor, and -1 south of it."""

    @property
    def area(self) -> float:
        return round((self.right - self.left) * DEPTH, 1)

    def point(self, x: float, depth: float) -> tuple[float, float]:
        """In millimetres, for a point this far into the room from the corridor."""
        return round(1000 * x), round(1000 * self.side * (CORRIDOR / 2 + WALL + depth))


def rooms_on(floor: str) -> Iterator[DrawnRoom]:
    """Odd numbers are on the north side."""
    for first, side, rooms in zip((1, 2), (1, -1), FLOORS[floor], strict=True):
        x = 0.0
        for index, (width, type, seats) in enumerate(rooms):
            number = f"{floor[0]}{first + 2 * index:02}"
            yield DrawnRoom(number, type, seats, x + WALL / 2, x + width - WALL / 2, side)
            x += width


def draw(floor: str, path: Path) -> None:
    rooms = list(rooms_on(floor))
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(IN_MILLIMETRES)
        with r12writer(file) as dxf:
            east, north = (
                round(1000 * max(room.right for room in rooms)) + 300,
                rooms[0].point(0, DEPTH + 0.3)[1],
            )
            draw_box(dxf, (-225, -north), (east, north), "A-WALL")
            dxf.add_text(f"FLOOR {floor.upper()}", (0, -north - 1500), height=600, layer="A-ANNO")
            for room in rooms:
                _draw_room(dxf, room)


def _draw_room(dxf: Any, room: DrawnRoom) -> None:
    middle = (room.left + room.right) / 2
    draw_box(dxf, room.point(room.left, 0), room.point(room.right, DEPTH), "A-AREA")
    for text, depth in ((room.number, 1.0), (room.type, 0.6)):
        dxf.add_text(text, room.point(middle, depth), height=220, align="MIDDLE_CENTER", layer="A-AREA-IDEN")
    hinge = room.point(room.left + 0.15, 0)
    start = 0 if room.side > 0 else 270
    dxf.add_arc(hinge, round(1000 * DOOR), start, start + 90, layer="A-DOOR")
    dxf.add_line(hinge, room.point(room.left + 0.15, DOOR), layer="A-DOOR")
    for seat in range(room.seats):
        x = middle + 0.8 * (seat // 2 * 2 - (room.seats - 1) // 2 - 1)
        depth = 3.0 + 0.8 * (seat % 2)
        draw_box(dxf, room.point(x, depth), room.point(x + 1.6, depth + 0.8), "A-FURN")


def draw_box(dxf: Any, corner: tuple[float, float], opposite: tuple[float, float], layer: str) -> None:
    corners = [corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])]
    dxf.add_polyline_2d(corners, closed=True, layer=layer)


def write(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    people = names(random.Random(13))
    tables = {
        "rooms": [
            ("room", "floor", "type", "area", "seats"),
            *((r.number, floor, r.type, r.area, r.seats) for floor in FLOORS for r in rooms_on(floor)),
        ],
        "people": [
            ("name", "team", "role"),
            *(
                (next(people), team, "Staff" if n else "Head of team")
                for team in TEAMS
                for n in range(TEAMS[team])
            ),
        ],
        "rules": [("kind", "subject", "target", "mode", "limit"), *RULES],
    }
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    for floor in FLOORS:
        draw(floor, folder / f"floor-{floor.lower()}.dxf")
