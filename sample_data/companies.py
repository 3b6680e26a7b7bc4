"""The samples that are planned by desks, with rules about teams, roles and places."""

import random
from collections.abc import Iterator, Mapping, Sequence

from osa.files.values import Cell
from osa.model import WEEKDAYS
from sample_data.parts import Row, Tables, names, wish

Teams = Mapping[str, tuple[int, str, str]]
"""Each team's head count, the title of whoever leads it, and that of the rest."""

_AREA_OF_A_DESK = 6.5
_OTHER_ROOMS = {"Meeting room": 24.0, "Kitchen": 18.0, "Toilets": 14.0}


def _floor(floor: str, desks: Sequence[int], others: Sequence[str]) -> Iterator[Row]:
    """Rooms with these numbers of desks, then rooms of these types with none."""
    offices = (
        ("Private office" if n == 1 else "Team room" if n < 10 else "Open plan", n, 7 + n * _AREA_OF_A_DESK)
        for n in desks
    )
    rooms = (*offices, *((type, 0, _OTHER_ROOMS[type]) for type in others))
    for number, (type, seats, area) in enumerate(rooms, 1):
        yield {"room": f"{floor}{number:02}", "floor": floor, "type": type, "seats": seats, "area": area}


def _staff(teams: Teams, rng: random.Random) -> list[Row]:
    name = names(rng)
    return [
        {"entity": next(name), "group": team, "role": title if index else leader}
        for team, (heads, leader, title) in teams.items()
        for index in range(heads)
    ]


def _rule(kind: str, subject: str, target: str = "", mode: str = "soft", weight: Cell = "") -> Row:
    return wish(kind, subject, target, mode) | {"weight": weight}


def company() -> Tables:
    """Nine teams on four floors. The Sales Director cannot be both by the door and with the team."""
    floors = {
        "G": (14, 8, 6, 4, 1),
        "1": (16, 12, 6, 4, 1, 1),
        "2": (14, 8, 6, 4, 1, 1),
        "3": (10, 6, 4, 4, 1, 1),
    }
    teams = {
        "Engineering": (28, "Engineering Director", "Engineer"),
        "Sales": (21, "Sales Director", "Account Manager"),
        "Customer Care": (20, "Customer Care Manager", "Adviser"),
        "Marketing": (11, "Marketing Director", "Marketer"),
        "Product": (10, "Product Manager", "Designer"),
        "Finance": (11, "Finance Director", "Accountant"),
        "Operations": (9, "Operations Director", "Coordinator"),
        "People": (6, "People Manager", "Recruiter"),
        "Legal": (5, "Legal Director", "Solicitor"),
    }
    return {
        "rooms": [room for floor, desks in floors.items() for room in _floor(floor, desks, ["Meeting room"])],
        "entities": _staff(teams, random.Random(11)),
        "constraints": [
            _rule("keep_together", "each group"),
            _rule("own_rooms", "each group"),
            _rule("non_allocation", "everyone", "type: Meeting room", "hard"),
            _rule("not_sharing", "role: *Director*"),
            _rule("allocation", "role: *Director*", "type: Private office"),
            _rule("allocation", "group: Customer Care", "floor: G", "hard"),
            _rule("allocation", "role: Sales Director", "floor: G", weight=10),
            _rule("group_by", "group: Product", "group: Engineering"),
        ],
    }


def hybrid() -> Tables:
    """A desk for everyone on four floors, though most come in on three days. Three floors would do."""
    rng = random.Random(5)
    rents = {"G": 380, "1": 420, "2": 420, "3": 510}
    rooms = [
        room | {"cost": round(float(room["area"]) * rent)}
        for floor, rent in rents.items()
        for room in _floor(floor, (10, 6, 4, 4, 1, 1), ["Kitchen", "Toilets"])
    ]
    teams = {
        "Claims": (17, "Claims Director", "Claims Handler"),
        "Facilities": (5, "Facilities Manager", "Technician"),
        "Underwriting": (14, "Underwriting Director", "Underwriter"),
        "Risk": (7, "Risk Manager", "Analyst"),
        "Technology": (15, "Technology Director", "Developer"),
        "People": (5, "People Manager", "Recruiter"),
        "Finance": (10, "Finance Director", "Accountant"),
        "Marketing": (9, "Marketing Manager", "Marketer"),
    }
    habits = {
        "Claims": ("G", "Mon Tue Wed"), "Facilities": ("G", ""),
        "Underwriting": ("1", "Tue Wed Thu"), "Risk": ("1", "Mon Fri"),
        "Technology": ("2", "Mon Thu"), "People": ("2", "Tue Wed Thu"),
        "Finance": ("3", "Tue Wed Fri"), "Marketing": ("3", "Thu Fri"),
    }  # fmt: skip
    wanted = {
        "Claims": "G05; G06",
        "Underwriting": "105; 205",
        "Technology": "205; 206",
        "Finance": "205; 105; 106",
    }
    desks = {
        (floor, alone): [
            room["room"]
            for room in rooms
            if room["floor"] == floor and (room["seats"] == 1) == alone
            for _ in range(int(room["seats"]))
        ]
        for floor in rents
        for alone in (True, False)
    }
    staff = _staff(teams, rng)
    for person in staff:
        team, is_director = str(person["group"]), "Director" in str(person["role"])
        floor, days = habits[team]
        if rng.random() < 0.2:
            days = " ".join(sorted(rng.sample(WEEKDAYS, 3), key=WEEKDAYS.index))
        person["current room"] = desks[floor, is_director].pop(0)
        person["days"] = "" if is_director else days
        person["choices"] = wanted[team] if is_director else ""
    return {
        "rooms": rooms,
        "entities": staff,
        "constraints": [
            _rule("keep_together", "each group"),
            _rule("not_sharing", "role: *Director*"),
            _rule("vacate", "each floor", weight=6),
        ],
    }
