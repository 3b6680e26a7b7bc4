"""The `osa` command: its arguments, and what runs for them."""

import argparse
import math
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from importlib import metadata
from pathlib import Path
from typing import NoReturn

from osa import printing
from osa.domain.kinds import KINDS, OVERUSE, UNDERUSE
from osa.domain.model import Mode, Unit
from osa.domain.problem import LARGEST_NUMBER
from osa.domain.settings import Settings

PLAN, NO_PLAN, BAD_INPUT = 0, 1, 2
UNITS = {"m2": Unit.SQUARE_METRES, "sqft": Unit.SQUARE_FEET}


def program() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(
            stream, "reconfigure"
        ):  # a console that lacks a letter of someone's name must not end the run
            stream.reconfigure(errors="backslashreplace")
    try:
        status = main(sys.argv[1:])
        sys.stdout.flush()
    except (BrokenPipeError, KeyboardInterrupt):
        os._exit(NO_PLAN)
    if any(thread.name.startswith("osa-solver") for thread in threading.enumerate()):
        os._exit(status)  # HiGHS can take seconds to notice that it is no longer needed
    sys.exit(status)


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_args(arguments)
    if options.command == "solve":
        return _solve(options)
    from osa.server import serve

    return serve(options.port)


def _solve(options: argparse.Namespace) -> int:
    from osa.files import InputError, load_paths, write_workbook

    only: dict[str, list[str]] = {}
    for column, value in options.only:
        only.setdefault(column, []).append(value)
    try:
        loaded = load_paths(
            options.files, columns=dict(options.column), unit=UNITS.get(options.unit), only=only
        )
        for note in loaded.notes:
            print(note, file=sys.stderr)
        as_filed = loaded.dataset.problem()
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT

    settings = loaded.settings or Settings()
    for kind, mode in options.modes:
        settings = settings.with_kind_mode(kind, mode)
    for name, weight in options.weight:
        settings = settings.with_weight(name, weight)
    problem = settings.apply(as_filed)

    from osa.solver import solve

    stop = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        result = solve(
            problem,
            time_limit=options.time_limit,
            seed=options.seed,
            start=loaded.plan,
            formulation=options.formulation,
            on_progress=lambda found: print(printing.progress(found), file=sys.stderr),
            stop=stop,
        )
    finally:
        signal.signal(signal.SIGINT, usual)
    print(printing.as_json(problem, result) if options.json else printing.as_text(problem, result))

    if result.plan is None:
        if options.out:
            print(f"There is no plan, so {options.out} was not written.", file=sys.stderr)
        return NO_PLAN
    return _save(options.out, write_workbook(loaded.dataset, settings, result)) if options.out else PLAN


def _save(path: Path, content: bytes) -> int:
    """By way of another file, so that a full disk cannot spoil an earlier plan of that name."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:
        draft.unlink(missing_ok=True)
        print(f"{path} cannot be written: {(error.strerror or '').lower()}.", file=sys.stderr)
        return BAD_INPUT
    return PLAN


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="osa", description="Office space allocation. With no command, the dashboard."
    )
    parser.add_argument("--version", action="version", version=f"osa {_version()}")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    solve = parser.add_subparsers(dest="command").add_parser(
        "solve",
        help="find a plan for some files",
        epilog=f"Kinds: {', '.join(KINDS)}. Exit status: 0 with a plan, 1 without, and 2 for bad input.",
    )
    add = solve.add_argument
    add("files", nargs="+", metavar="FILE", help="workbooks, delimited text or folders of them, in any order")
    for mode in Mode:
        about = f"switch every constraint of a kind to {mode}"
        add(
            f"--{mode}",
            dest="modes",
            action="append",
            default=[],
            type=_switch(mode),
            metavar="KIND",
            help=about,
        )
    for flag, parse, shape, about in (
        ("--weight", _weight, "KIND=W", "the weight of a kind, of underuse or of overuse"),
        ("--column", _pair, "COLUMN=HEADER", "name a column that cannot be guessed, as in area=NIA"),
        ("--only", _pair, "COLUMN=VALUE", "plan with the rooms of this building, floor or type"),
    ):
        add(flag, action="append", default=[], type=parse, metavar=shape, help=about)
    add("--unit", choices=UNITS, help="of areas where the files name none (default: m2)")
    add("--time-limit", type=_seconds, default=60.0, metavar="SECONDS", help="default: 60")
    add("--seed", type=int, default=0, metavar="N")
    add(
        "--formulation",
        choices=["tight", "paper"],
        default="tight",
        help="paper: the paper's rows on HiGHS alone",
    )
    add("--out", type=_workbook, metavar="PLAN.xlsx", help="write the plan as a workbook")
    add("--json", action="store_true", help="print the result as one JSON object")
    return parser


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


def _workbook(text: str) -> Path:
    """Checked before the solve, which would otherwise be wasted."""
    path = Path(text)
    if path.suffix.lower() != ".xlsx":
        raise argparse.ArgumentTypeError(f"'{text}' does not end in .xlsx")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"there is no folder '{path.parent}'")
    return path
