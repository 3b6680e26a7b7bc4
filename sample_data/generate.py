"""Write the samples and the template: `python -m sample_data.generate`. Everyone in them is made up."""

import csv
import random
from pathlib import Path

from osa.files import template
from osa.files.export.writing import Book
from osa.files.values import text
from sample_data import generate_drawn, generate_open_plan
from sample_data.companies import company, hybrid
from sample_data.parts import Row, Tables, names, wish


def corridor(floor: str, areas: list[float]) -> list[Row]:
    """Rooms in a row, each adjacent to the next."""
    ids = [f"{floor}{number:02}" for number in range(1, len(areas) + 1)]
    return [
        {
            "room": id,
            "floor": floor,
            "area": area,
            "adjacent": "; ".join(ids[max(i - 1, 0) : i] + ids[i + 1 : i + 2]),
        }
        for i, (id, area) in enumerate(zip(ids, areas, strict=True))
    ]


def small_office() -> Tables:
    people = [
        ("Maya Lindqvist", 16, "Directors", ""), ("Tom Adeyemi", 14, "Directors", ""),
        ("Priya Marsh", 9, "Design", ""), ("Jonas Bell", 7, "Design", "Priya Marsh"),
        ("Carmen Wu", 7, "Design", "Priya Marsh"), ("Leo Okafor", 7, "Design", "Priya Marsh"),
        ("Ruth Kaplan", 10, "Accounts", ""), ("Samir Doyle", 7, "Accounts", "Ruth Kaplan"),
        ("Hana Costa", 9, "Clients", ""), ("Niall Reyes", 7, "Clients", "Hana Costa"),
        ("Tess Novak", 7, "Clients", "Hana Costa"), ("Reception", 11, "Shared", ""),
        ("Model workshop", 22, "Shared", ""), ("Plotter", 5, "Shared", ""),
    ]  # fmt: skip
    return {
        "rooms": corridor("G", [12, 24, 10, 17, 14]) + corridor("1", [17, 13.5, 27, 9.5]),
        "entities": [dict(zip(("entity", "size", "group", "head"), row, strict=True)) for row in people],
        "constraints": [
            wish("allocation", "Reception", "G01", "hard"),
            wish("not_sharing", "Maya Lindqvist", mode="hard"),
            wish("not_sharing", "Tom Adeyemi"),
            wish("not_sharing", "Ruth Kaplan"),
            wish("adjacency", "Maya Lindqvist", "Tom Adeyemi"),
            wish("adjacency", "Ruth Kaplan", "Samir Doyle"),
            wish("same_room", "Jonas Bell", "Carmen Wu"),
            wish("same_room", "Niall Reyes", "Tess Novak"),
            wish("same_room", "Plotter", "Model workshop"),
            wish("away_from", "Model workshop", "Maya Lindqvist"),
            wish("adjacency", "Hana Costa", "Reception"),
            wish("away_from", "Ruth Kaplan", "Reception"),
            wish("adjacency", "Priya Marsh", "Model workshop"),
        ],
    }


def department() -> Tables:
    """Six research groups and their offices. Rooms nearly suit people, so wishes have a price."""
    rng = random.Random(7)
    name = names(rng)
    entities: list[Row] = []
    wishes: list[Row] = []

    def add(role: str, size: float, group: str, head: str = "", called: str = "") -> str:
        entity = called or next(name)
        entities.append({"entity": entity, "size": size, "group": group, "role": role, "head": head})
        return entity

    chief = add("Head of department", 24, "Department office")
    assistant = add("Administrator", 9, "Department office", chief)
    manager = add("Manager", 13, "Department office", chief)
    office = [add("Administrator", 9, "Department office", manager) for _ in range(6)]
    reception = add("Facility", 18, "Shared", called="Reception")
    servers = add("Facility", 14, "Shared", called="Server room")
    workshop = add("Facility", 40, "Shared", called="Workshop")
    printers = add("Facility", 8, "Shared", called="Print room")
    common = add("Facility", 38, "Shared", called="Common room")
    technicians = [add("Technician", 9, "Technical staff") for _ in range(4)]
    wishes += [
        wish("not_sharing", chief, mode="hard"),
        wish("not_sharing", manager),
        wish("not_sharing", servers, mode="hard"),
        wish("not_sharing", common, mode="hard"),
        wish("allocation", reception, "G01", "hard"),
        wish("allocation", workshop, "G12", "hard"),
        wish("allocation", chief, "301"),
        wish("adjacency", assistant, chief, "hard"),
        # The manager cannot be both by the front door and by the head of department.
        wish("adjacency", manager, reception),
        wish("adjacency", printers, office[0]),
        wish("non_allocation", servers, "G01; G02; G03"),
        wish("away_from", chief, workshop),
        wish("capacity", "G12"),
        *(wish("same_room", one, other) for one, other in zip(office[::2], office[1::2], strict=True)),
        *(wish("adjacency", technician, workshop) for technician in technicians[:2]),
    ]
    groups = {
        "Robotics": (4, 5, 14), "Materials": (4, 4, 14), "Energy": (4, 4, 12),
        "Acoustics": (3, 3, 10), "Fluids": (4, 4, 12), "Photonics": (4, 5, 10),
    }  # fmt: skip
    labs = {}
    for group, (lecturers, researchers, students) in groups.items():
        head = add("Professor", 19, group)
        staff = [add("Lecturer", 13, group, head) for _ in range(lecturers)]
        fellows = [add("Researcher", 8, group, head) for _ in range(researchers)]
        cohort = [add("PhD student", 5, group, staff[i % lecturers]) for i in range(students)]
        labs[group] = add("Facility", 30, group, head, f"{group} lab")
        wishes += [
            wish("not_sharing", head, mode="hard"),
            *(wish("not_sharing", lecturer) for lecturer in staff),
            *(wish("adjacency", lecturer, head) for lecturer in staff[:2]),
            wish("adjacency", fellows[0], labs[group]),
            wish("same_room", fellows[0], fellows[1]),
            wish("same_room", fellows[1], fellows[2]),
            # Those who started in the same year would like to stay together.
            *(wish("same_room", cohort[i], cohort[i + 1]) for i in range(students - 1) if i % 7 < 6),
            wish("not_same_room", cohort[0], fellows[-1]),
        ]
    wishes += [
        # Robotics builds in the workshop, Acoustics needs quiet, and the two want to be neighbours.
        wish("group_by", labs["Robotics"], workshop),
        wish("away_from", labs["Acoustics"], workshop),
        wish("adjacency", labs["Acoustics"], labs["Robotics"]),
        wish("away_from", labs["Photonics"], workshop),
    ]
    floors = {
        "G": [18, 13, 18, 9, 18, 13, 13, 19, 13, 26, 31, 42, 18, 16, 30, 13, 20, 15, 24, 38],
        "1": [20, 13, 13, 12, 14, 16, 31, 25, 20, 13, 19, 13, 12, 13, 17, 29, 26, 21, 16, 13, 30, 11],
        "2": [19, 13, 14, 13, 16, 30, 25, 20, 12, 13, 20, 13, 13, 11, 16, 32, 24, 21, 15, 26],
        "3": [25, 10, 13, 18, 19, 13, 12, 13, 16, 29, 25, 20, 15, 18],
    }
    rooms = [room for floor, areas in floors.items() for room in corridor(floor, [*map(float, areas)])]
    for room in rooms:
        room["area"] = float(room["area"]) + rng.choice((0, 0, 0.5, 0.5, 1, -0.5))
    return {"rooms": rooms, "entities": entities, "constraints": wishes}


def move() -> Tables:
    """Four half-full floors. The third is given up, and the Data team arrives from another site."""
    rng = random.Random(3)
    name = names(rng)
    standards = {"Director": 17, "Manager": 12, "Specialist": 8, "Associate": 7}
    sides = ([17, 12, 28, 21, 14, 26], [12, 21, 35, 14, 20, 17])
    rooms: list[Row] = []
    for floor in "G123":
        for side, areas in enumerate(sides):
            for place, area in enumerate(areas):
                is_lab = (floor, side, place) in (("G", 0, 5), ("1", 0, 5))
                rooms.append({
                    "room": f"{floor}{side * 6 + place + 1:02}", "floor": floor, "area": area,
                    "type": "lab" if is_lab else "office", "features": "step-free" if floor == "G" else "",
                    "seats": max(1, area // 6), "available": "no" if floor == "3" else "yes",
                    "x": 2.5 + 5 * place, "y": 2.5 + 7 * side,
                })  # fmt: skip
    teams = {
        "Customer care": ("G", 4, 8), "Facilities": ("G", 2, 2), "Engineering": ("1", 8, 4),
        "Finance": ("2", 4, 3), "People": ("2", 2, 2), "Legal": ("3", 3, 1), "Marketing": ("3", 3, 3),
        "Data": ("", 6, 5),
    }  # fmt: skip
    free = {floor: [r for r in rooms if r["floor"] == floor and r["type"] == "office"] for floor in "G123"}
    entities: list[Row] = []
    heads = {}
    for team, (floor, specialists, associates) in teams.items():
        boss = "Director" if team in ("Engineering", "Finance", "Legal") else "Manager"
        heads[team] = f"E{1001 + len(entities)}"
        room: Row = {"room": "", "seats": 0}
        places = 0
        for index, role in enumerate([boss] + ["Specialist"] * specialists + ["Associate"] * associates):
            if floor and not places:
                fits = (r for r in free[floor] if float(r["area"]) >= standards[role])
                room = min(fits, key=lambda r: float(r["area"])) if index == 0 else free[floor][0]
                free[floor].remove(room)
                places = 1 if index == 0 else max(1, int(float(room["area"]) // 8))
            places -= bool(floor)
            entities.append({
                "entity": f"E{1001 + len(entities)}", "name": next(name), "group": team, "role": role,
                "head": heads[team] if index else "", "current room": room["room"], "size": "", "people": "",
                "needs": "step-free" if team in ("Customer care", "Legal", "Data") and index == 2 else "",
            })  # fmt: skip
    machines = (("Test bench", "Engineering", 24, "106"), ("Scanning station", "Legal", 18, "306"))
    for index, (machine, team, size, where) in enumerate(machines, 1):
        entities.append({
            "entity": f"M{index}", "name": machine, "group": team, "role": "", "head": heads[team],
            "current room": where, "size": size, "people": 0, "needs": "lab",
        })  # fmt: skip
    called = {entity["entity"]: entity["name"] for entity in entities}
    heads = {team: str(called[head]) for team, head in heads.items()}
    wishes = [
        wish("not_sharing", head, mode="hard" if t in ("Legal", "People") else "soft")
        for t, head in heads.items()
    ]
    wishes += [
        wish("group_by", heads["Data"], heads["Engineering"]),
        wish("adjacency", heads["Legal"], heads["Finance"]),
        wish("away_from", heads["People"], heads["Customer care"]),
    ]
    return {
        "rooms": rooms,
        "entities": entities,
        "constraints": wishes,
        "standards": [{"role": role, "size": size} for role, size in standards.items()],
    }


def write(folder: Path, key: str, tables: Tables) -> None:
    book = Book("A made-up sample")
    (folder / key).mkdir(exist_ok=True)
    for role, rows in tables.items():
        book.table(role.title(), list(rows[0]), [list(row.values()) for row in rows])
        with (folder / key / f"{role}.csv").open("w", encoding="utf-8-sig", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(
                [rows[0], *(map(text, row.values()) for row in rows)]
            )
    (folder / f"{key}.xlsx").write_bytes(book.close())


if __name__ == "__main__":
    here = Path(__file__).parent
    for sample in (company, hybrid, small_office, department, move):
        write(here, sample.__name__, sample())
    generate_drawn.write(here / "drawn_office")
    generate_open_plan.write(here / "open_plan")
    (here / "template.xlsx").write_bytes(template())
