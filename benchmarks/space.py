"""Time the table of space to give up, from reading the files to the last line.

python benchmarks/space.py [FOLDER SECONDS]...

Each folder holds a problem, and the seconds are its target. The exit status is 1 if any is missed.
"""

import sys
import time
from pathlib import Path

from osa.analysis.spare_space import Verdict
from osa.files import load_paths
from osa.solver import warm_up
from osa.solver.spare_space import find_savings

ROOT = Path(__file__).parents[1]
USUAL = (
    ROOT / "tests" / "first_uploads" / "occupied",
    10,
    ROOT.parent / "shared" / "companies" / "roomy-600",
    60,
)


def measure(folder: Path, target: float) -> bool:
    began, first_yes, places = time.monotonic(), None, None
    problem = load_paths([folder]).dataset.with_suggested().problem()
    for savings in find_savings(problem):
        seconds = time.monotonic() - began
        first_yes = first_yes or (savings.best and seconds)
        places = places or (all(line.verdict is not Verdict.WAITING for line in savings.places) and seconds)
    seconds = time.monotonic() - began
    unsettled = sum(line.verdict in (Verdict.UNKNOWN, Verdict.CROWDED) for line in savings.lines)
    most = max((len(line.floors) for line in savings.possible), default=0)
    times = (f"{value:.1f}" if value else "–" for value in (first_yes, places, seconds))
    cells = (folder.name, len(problem.entities), len(problem.floors), *times, most, unsettled)
    print("|", " | ".join(map(str, cells)), "|", flush=True)
    return seconds <= target


def main(*arguments: object) -> int:
    warm_up()
    print(
        "| Case | People | Floors | First yes (s) | Each floor (s) | All (s) | Floors that go | Unsettled |"
    )
    print("|---" * 8 + "|")
    cases = zip(map(Path, map(str, arguments[::2])), map(float, map(str, arguments[1::2])), strict=True)
    met = [measure(folder, target) for folder, target in cases]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:] or USUAL))
