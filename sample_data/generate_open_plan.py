"""A made-up open-plan office on three floors: its rooms, a seat list, an HR list, and a DXF file a floor."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ezdxf.addons import r12writer

from sample_data.generate_drawn import IN_MILLIMETRES, draw_box
from sample_data.parts import names

OPEN, OFFICE, MEETING = "Open plan", "Private office", "Meeting room"
DESK_LENGTH, DESK_WIDTH = 1600, 800
VACANT = ""

DIVISIONS = {
    "Commercial": {"Sales": ("Key accounts", "New business"), "Marketing": ("Brand", "Campaigns")},
    "Technology": {"Engineering": ("Platform", "Apps", "Data"), "Product": ("Design", "Research")},
    "Operations": {"Customer care": ("Support", "Onboarding"), "Finance": ("Accounts", "Payroll")},
}
SEATED = {
    "1 West": [("Support", 11), (VACANT, 1), ("Onboarding", 10), (VACANT, 2)],
    "1 East": [("Key accounts", 10), (VACANT, 2), ("New business", 9), (VACANT, 3)],
    "2 West": [("Platform", 11), (VACANT, 1), ("Apps", 10), (VACANT, 2)],
    "2 East": [("Data", 7), (VACANT, 2), ("Design", 7), (VACANT, 2), ("Research", 5), (VACANT, 1)],
    "3 West": [("Brand", 8), (VACANT, 4), ("Campaigns", 9), (VACANT, 3)],
    "3 East": [("Accounts", 11), (VACANT, 3), ("Payroll", 6), (VACANT, 4)],
    "101": [("Support", 1)], "104": [("Key accounts", 1)],
    "201": [("Platform", 1)], "204": [("Design", 1)],
    "301": [("Brand", 1)], "304": [("Accounts", 1)],
}  # fmt: skip
"""The teams at each room's desks today, in the order of their numbers."""
JOINERS = {"Support": 1, "New business": 2, "Apps": 2, "Design": 1, "Campaigns": 2}

Corner = tuple[int, int]


class Space(NamedTuple):
    """In millimetres."""

    room: str
    type: str
    corner: Corner
    opposite: Corner

    def desks(self) -> Iterator[Corner]:
        """An open zone has four benches of six."""
        left, bottom = self.corner
        if self.type == OFFICE:
            yield left + 1200, bottom + 700
        elif self.type == OPEN:
            for x, y in ((600, 4600), (6400, 4600), (600, 1000), (6400, 1000)):
                for along, side in (divmod(place, 2) for place in range(6)):
                    yield left + x + along * DESK_LENGTH, bottom + y + (1 - side) * DESK_WIDTH


def spaces_on(floor: int) -> list[Space]:
    return [
        Space(f"{floor} West", OPEN, (0, 3200), (11800, 10800)),
        Space(f"{floor} East", OPEN, (12000, 3200), (23800, 10800)),
        Space(f"{floor}01", OFFICE, (0, 0), (4000, 3000)),
        Space(f"{floor}02", MEETING, (4200, 0), (10000, 3000)),
        Space(f"{floor}03", "Kitchen", (13800, 0), (19600, 3000)),
        Space(f"{floor}04", OFFICE, (19800, 0), (23800, 3000)),
    ]


def desks_on(floor: int) -> Iterator[tuple[str, Space, Corner]]:
    places = ((space, corner) for space in spaces_on(floor) for corner in space.desks())
    return ((f"{floor}.{number:03}", *place) for number, place in enumerate(places, 1))


def draw(floor: int, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(IN_MILLIMETRES)
        with r12writer(file) as dxf:
            draw_box(dxf, (-200, -200), (24000, 11000), "A-WALL")
            for step in range(10400, 13400, 300):
                dxf.add_line((step, 0), (step, 2000), layer="A-STAIR")
            for space in spaces_on(floor):
                draw_box(dxf, space.corner, space.opposite, "A-AREA")
                at = (space.corner[0] + 800, space.opposite[1] - 400)
                dxf.add_text(space.room, at, height=220, align="MIDDLE_CENTER", layer="A-AREA-IDEN")
                if space.type == MEETING:
                    draw_box(dxf, (5500, 900), (8700, 2100), "I-FURN")
            for number, _, (x, y) in desks_on(floor):
                draw_box(dxf, (x, y), (x + DESK_LENGTH, y + DESK_WIDTH), "I-FURN")
                middle = (x + DESK_LENGTH // 2, y + DESK_WIDTH // 2)
                dxf.add_text(number, middle, height=150, align="MIDDLE_CENTER", layer="I-FURN-IDEN")


def write(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    floors, people = (1, 2, 3), names(random.Random(21))
    levels = {
        team: (division, department, team)
        for division, departments in DIVISIONS.items()
        for department, teams in departments.items()
        for team in teams
    }
    sitters = {room: (team for team, count in runs for _ in range(count)) for room, runs in SEATED.items()}
    seats, staff = [], []
    for floor in floors:
        for number, space, _ in desks_on(floor):
            team = next(sitters[space.room])
            name = next(people) if team else "VACANT"
            seats.append((number, floor, space.room, name))
            if team:
                staff.append((name, *levels[team], "Director" if space.type == OFFICE else "Staff"))
    staff += ((next(people), *levels[team], "Staff") for team, count in JOINERS.items() for _ in range(count))
    tables = {
        "rooms": [("Room", "Floor", "Type"), *((s.room, n, s.type) for n in floors for s in spaces_on(n))],
        "seat-list": [("Desk", "Floor", "Room", "Occupant"), *seats],
        "hr-list": [("Name", "Division", "Department", "Team", "Role"), *sorted(staff)],
    }
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    for floor in floors:
        draw(floor, folder / f"floor-{floor}.dxf")
