"""How many rooms of real floor drawings are found, with no help: `python benchmarks/drawings.py [FOLDER]`.

The folder holds the drawings and a `rooms.csv` with the columns file, floor, room and outline_area. A room
counts if its number is found on its floor with an area within 3%. Where a drawing has no scale, one factor is
fitted for the whole file, as a room list would give it.
"""

import csv
import re
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median

from osa.files import InputError
from osa.files.drawings import fitting, read_drawings
from osa.files.drawings.finding.fits import find_fit
from osa.files.drawings.fitted import Basis, FittedView

FOLDER = Path(__file__).parents[2] / "shared" / "drawings"
TOLERANCE = 0.03

Known = tuple[str, str, float]
"""A room's floor, number and area."""


def fit(drawings, rooms):
    return fitting.fitted(drawings, rooms, find_fit(drawings, rooms))


def known_rooms(folder: Path) -> dict[str, list[Known]]:
    rooms = defaultdict(list)
    with (folder / "rooms.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            rooms[row["file"]].append((row["floor"], row["room"], float(row["outline_area"])))
    return rooms


def views_in(path: Path) -> tuple[FittedView, ...]:
    return fit(read_drawings([(path.name, path.read_bytes())]), ()).views


def misses(views: tuple[FittedView, ...], known: list[Known]) -> list[Known]:
    areas = defaultdict(list)
    for view in views:
        for space in view.view.spaces:
            floor = view.floor.name if known[0][0] else ""
            areas[floor, re.sub(r" \(\d+\)$", "", space.number)].append(space.size * view.scale.metres**2)
    factor = 1.0
    if views[0].scale.basis is Basis.GUESS:
        factor = median([area / a for *room, area in known for a in areas[tuple(room)] if a] or [1])
    missed = []
    for floor, number, area in known:
        drawn = areas[floor, number]
        if close := [each for each in drawn if abs(each * factor - area) <= TOLERANCE * area]:
            drawn.remove(close[0])
        else:
            missed.append((floor, number, area))
    return missed


def main(folder: Path) -> None:
    known = known_rooms(folder)
    print("| File | Known rooms | Found within 3% | Outlines | Labels only | Scale from | Seconds |")
    print("|---|--:|--:|--:|--:|---|--:|")
    for path in sorted(path for path in folder.iterdir() if path.suffix not in (".md", ".csv")):
        start = time.perf_counter()
        try:
            views = views_in(path)
        except InputError as error:
            print(f"| {path.name} | | | | | Refused: {error.faults[0].message} | |")
            continue
        seconds, rooms = time.perf_counter() - start, known.get(path.name, [])
        spaces = [space for view in views for space in view.view.spaces]
        outlined = sum(bool(space.outline) for space in spaces)
        found = len(rooms) - len(misses(views, rooms)) if rooms else 0
        share = f"{found} ({found / len(rooms):.0%})" if rooms else ""
        basis = views[0].scale.basis.name.lower().replace("_", " ")
        cells = (path.name, len(rooms), share, outlined, len(spaces) - outlined, basis, f"{seconds:.1f}")
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
