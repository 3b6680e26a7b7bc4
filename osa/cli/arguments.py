"""The command's arguments, and the checks on their values."""

import argparse
import math
from collections.abc import Callable, Sequence
from functools import partial
from importlib import metadata
from pathlib import Path

from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER
from osa.rules.aim import Aim
from osa.rules.kinds import KINDS, OVERUSE, UNDERUSE
from osa.rules.rule import Mode

UNITS = {"m2": Unit.SQUARE_METRES, "sqft": Unit.SQUARE_FEET}
_ABOUT_THREADS = "the most that a solve may use (default: as many as there are cores for it)"


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="osa", description="Office space allocation. With no command, the dashboard."
    )
    root.add_argument("--version", action="version", version=f"osa {_version()}")
    root.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    root.add_argument("--threads", type=_count, metavar="N", help=_ABOUT_THREADS)
    commands, kinds = root.add_subparsers(dest="command"), f"Kinds: {', '.join(KINDS)}."

    solve = commands.add_parser(
        "solve",
        help="find a plan for some files",
        epilog=f"{kinds} Exit status: 0 with a plan, 1 without, and 2 for bad input.",
    )
    _add_reading(solve)
    _add_rules(solve)
    add = _add_solving(solve).add_argument
    add("--time-limit", type=_seconds, default=60.0, metavar="SECONDS", help="default: 60")
    # Scripts may abbreviate a flag, and this one was unambiguous before there was --threads.
    add("--t", dest="time_limit", type=_seconds, default=argparse.SUPPRESS, help=argparse.SUPPRESS)
    add(
        "--formulation",
        choices=["tight", "paper"],
        default="tight",
        help="paper: the paper's rows on HiGHS alone",
    )
    add("--out", type=_workbook, metavar="PLAN.xlsx", help="write the plan as a workbook")

    space = commands.add_parser(
        "space",
        help="find which floors and buildings can be given up",
        epilog=f"{kinds} Exit status: 0 if some space can go, 1 if none can, and 2 for bad input.",
    )
    _add_reading(space)
    _add_rules(space)
    add = _add_solving(space).add_argument
    add("--time-limit", type=_seconds, metavar="SECONDS", help="for each option (default: by the size)")
    return root


def _add_reading(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "files", nargs="+", metavar="FILE", help="spreadsheets, drawings or folders of them, in any order"
    )
    add = command.add_argument_group("reading the files").add_argument
    add("--size", type=_area, metavar="N", help="the area for a person who has no size, in the rooms' unit")
    add("--all-rows", action="store_true", help="keep leavers and struck-out rows")
    for flag, shape, about in (
        ("--column", "COLUMN=HEADER", "name a column that cannot be guessed, as in area=NIA"),
        ("--only", "COLUMN=VALUE", "plan with the rooms of this building, floor or type"),
    ):
        add(flag, action="append", default=[], type=_pair, metavar=shape, help=about)
    add("--unit", choices=UNITS, help="of areas where the files name none (default: m2)")


def _add_rules(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("rules").add_argument
    add("--suggested", action="store_true", help="add the suggested rules, such as keeping teams together")
    add(
        "--aim",
        choices=list(map(str, Aim)),
        help="what the plan is for: add the rules that are suggested for that",
    )
    add("--private-rooms", action="store_true", help="add a private room for directors, professors and such")
    repeated = partial(add, action="append", default=[])
    for mode in Mode:
        about = f"switch every rule of a kind to {mode}"
        repeated(f"--{mode}", dest="modes", type=_switch(mode), metavar="KIND", help=about)
    repeated("--weight", type=_weight, metavar="KIND=W", help="the weight of a kind, underuse or overuse")


def _add_solving(command: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = command.add_argument_group("solving")
    # With a default of its own, this would undo `osa --threads N solve`.
    group.add_argument("--threads", type=_count, default=argparse.SUPPRESS, metavar="N", help=_ABOUT_THREADS)
    group.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    group.add_argument("--json", action="store_true", help="print the result as one JSON object")
    return group


def _version() -> str:
    try:
        return metadata.version("osa")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def _known(text: str, names: Sequence[str]) -> str:
    name = "_".join(text.lower().replace("-", " ").split())
    if name not in names:
        raise argparse.ArgumentTypeError(f"'{text}' is not one of {', '.join(names)}")
    return name


def _switch(mode: Mode) -> Callable[[str], tuple[str, Mode]]:
    return lambda text: (_known(text, list(KINDS)), mode)


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"'{text}' needs an = between a name and a value")
    return name.strip(), value.strip()


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _weight(text: str) -> tuple[str, float]:
    name, value = _pair(text)
    if not 0 <= _number(value) <= LARGEST_NUMBER:
        raise argparse.ArgumentTypeError(
            f"the weight '{value}' is not a number from 0 to {LARGEST_NUMBER:,.0f}"
        )
    return _known(name, [*KINDS, UNDERUSE, OVERUSE]), float(value)


def _seconds(text: str) -> float:
    if not 0 < _number(text) < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number of seconds")
    return float(text)


def _area(text: str) -> float:
    if not 0 < _number(text) <= LARGEST_NUMBER:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive area")
    return float(text)


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1")
    return int(text)


def _workbook(text: str) -> Path:
    """Checked before the solve, which would otherwise be wasted."""
    path = Path(text)
    if path.suffix.lower() != ".xlsx":
        raise argparse.ArgumentTypeError(f"'{text}' does not end in .xlsx")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder '{path.parent}'")
    return path
