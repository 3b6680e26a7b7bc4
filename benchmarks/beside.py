"""Measure the solver beside another version of itself, turn and turn about. See docs/benchmarks.md.

python benchmarks/beside.py path/to/other/checkout [known] [campus] [resolve] [department]
"""

import argparse
import math
import multiprocessing
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING, NamedTuple, TypeVar

# Each process must choose its version first, so whatever needs osa is imported late.
if TYPE_CHECKING:
    from osa import Plan, Problem

HERE = Path(__file__).resolve().parents[1]
SECONDS = {"known": 10, "campus": 20, "resolve": 2, "department": 8}
T = TypeVar("T")


class Outcome(NamedTuple):
    penalty: float
    bound: float
    proof: float
    megabytes: float


def problems(part: str) -> "dict[str, Problem]":
    import cases

    import osa

    if part == "department":
        return {"Department": osa.read(HERE / "sample_data" / "department")}
    if part == "resolve":
        nott1 = osa.read(cases.INSTANCES / "nott1.txt")
        return {f"nott1, then {name}": change.apply(nott1) for name, change in cases.CHANGES.items()}
    return {case.name: case.problem for case in (cases.known if part == "known" else cases.campuses)()}


def prepared(part: str) -> "tuple[list[str], Plan | None]":
    """The names of the cases, and the plan that they start from."""
    import osa
    from osa.solver import warm_up

    warm_up()
    start = osa.solve(problems("known")["nott1"], time_limit=20).plan if part == "resolve" else None
    return list(problems(part)), start and dict(start)


def solved(part: str, name: str, seed: int, start: "Plan | None") -> Outcome:
    from trial import run

    found = run("osa", problems(part)[name], SECONDS[part], seed, start)
    return Outcome(found.penalty(), found.bound, found.proof, found.megabytes)


def in_version(checkout: Path, function: Callable[..., T], *arguments: object) -> T:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _use, (checkout,)) as pool:
        return pool.submit(function, *arguments).result()


def _use(checkout: Path) -> None:
    sys.path.insert(0, str(checkout))
    warnings.simplefilter("ignore", UserWarning)


def compared(parts: list[str], other: Path, seeds: int, only: str) -> Iterator[list[str]]:
    yield [
        "Case",
        "Limit (s)",
        "Penalty",
        "Other's",
        "Bound",
        "Other's",
        "Proof (s)",
        "Other's",
        "MB",
        "Other's",
    ]
    in_version(other, prepared, "department")
    for part in parts:
        names, start = in_version(HERE, prepared, part)
        for name in (name for name in names if re.search(only, name)):
            turns = [
                [in_version(at, solved, part, name, n, start) for at in (HERE, other)] for n in range(seeds)
            ]
            both = [Outcome(*map(median, zip(*runs, strict=True))) for runs in zip(*turns, strict=True)]
            figures = (
                f"{value:.{digits}f}" if math.isfinite(value) else "none"
                for digits, *values in zip((2, 2, 1, 0), *both, strict=True)
                for value in values
            )
            yield [name, f"{SECONDS[part]}", *figures]


def main() -> None:
    from solver import print_table

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the folder that holds the other version's osa")
    parser.add_argument("parts", nargs="*", default=list(SECONDS), help="default: all")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", default="", help="a regular expression for the cases' names")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(SECONDS):
        parser.error(f"there is no part {unknown.pop()!r}")
    if not (options.other / "osa" / "__init__.py").exists():
        parser.error(f"{options.other} has no folder osa")
    print_table("beside", compared(options.parts, options.other.resolve(), options.seeds, options.only))


if __name__ == "__main__":
    main()
