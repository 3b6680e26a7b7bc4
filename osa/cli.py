"""The `osa` command: its arguments, and what runs for them."""

import argparse
import math
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from osa import printing
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER, Problem
from osa.planning.settings import Settings
from osa.rules.kinds import KINDS, OVERUSE, UNDERUSE
from osa.rules.rule import Mode
from osa.wording.words import capitalised

if TYPE_CHECKING:
    from osa.files import Loaded

PLAN, NO_PLAN, BAD_INPUT = 0, 1, 2
UNITS = {"m2": Unit.SQUARE_METRES, "sqft": Unit.SQUARE_FEET}
_PRIVATE_ROOMS = "private_rooms"
_ABOUT_THREADS = "the most that a solve may use (default: as many as there are cores for it)"


def program() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks a letter of someone's name must not end the run.
        if hasattr(stream, "reconfigure"):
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
    if options.command is None:
        from osa.server import serve

        return serve(options.port, options.threads)

    from osa.files import InputError

    try:
        loaded = _load(options)
        for remark in _remarks(loaded, options):
            _say(remark)
        as_filed = loaded.dataset.problem()
    except InputError as error:
        _say(str(error))
        return BAD_INPUT

    settings = loaded.settings or Settings()
    for kind, mode in options.modes:
        settings = settings.with_kind_mode(kind, mode)
    for name, weight in options.weight:
        settings = settings.with_weight(name, weight)
    problem = settings.apply(as_filed)
    if options.command == "space":
        return _space(loaded, problem, options)
    return _solve(loaded, settings, problem, options)


def _load(options: argparse.Namespace) -> "Loaded":
    from osa.files import load_paths

    only: dict[str, list[str]] = {}
    for column, value in options.only:
        only.setdefault(column, []).append(value)
    loaded = load_paths(
        options.files,
        columns=dict(options.column),
        unit=UNITS.get(options.unit),
        only=only,
        size=options.size,
        all_rows=options.all_rows,
        suggested=options.suggested,
    )
    if options.private_rooms and any(each.key == _PRIVATE_ROOMS for each in loaded.dataset.suggestions):
        return replace(loaded, dataset=loaded.dataset.with_suggestion(_PRIVATE_ROOMS))
    if options.private_rooms:
        _say("--private-rooms adds nothing: no role says director or the like, or there is no single room.")
    return loaded


def _remarks(loaded: "Loaded", options: argparse.Namespace) -> Iterator[str]:
    """What was assumed, then what the planner can do about it. The last lines are the ones that are read."""
    from osa.files.guessing.questions import unused

    dataset = loaded.dataset
    yield from loaded.notes
    if any(table.layout.left_out for table in dataset.tables):
        yield "Pass --all-rows to bring back the rows that were left out."
    if options.suggested or options.private_rooms:
        yield from (f"Taken: {each.sentence}" for each in dataset.suggestions if each.taken)
    if advice := dataset.suggestion_notes:
        yield from (*advice, "Pass --suggested to plan with what is suggested.")
    for each in dataset.suggestions:
        if each.key == _PRIVATE_ROOMS and not each.taken:
            yield f"Offered: {each.sentence} Pass --private-rooms to plan with that."
    yield from (f"WARNING: {each.message}" for each in unused(dataset.tables))


def _solve(loaded: "Loaded", settings: Settings, problem: Problem, options: argparse.Namespace) -> int:
    from osa.files import write_workbook
    from osa.solver import solve

    try:
        with _stopped_by_ctrl_c() as stop:
            result = solve(
                problem,
                time_limit=options.time_limit,
                seed=options.seed,
                start=loaded.plan,
                formulation=options.formulation,
                on_progress=lambda found: _say(printing.progress(found)),
                stop=stop,
                threads=options.threads,
            )
    except ValueError as refusal:  # The paper's formulation does not hold every problem.
        if options.formulation != "paper":
            raise
        _say(capitalised(str(refusal)))
        return BAD_INPUT
    status = NO_PLAN if result.plan is None else PLAN
    try:
        print(printing.as_json(problem, result) if options.json else printing.as_text(problem, result))
    finally:  # Also when the reader of a pipe has gone.
        if options.out and result.plan is None:
            _say(f"There is no plan, so {options.out} was not written.")
        elif options.out:
            status = _save(options.out, write_workbook(loaded.dataset, settings, result))
    return status


def _space(loaded: "Loaded", problem: Problem, options: argparse.Namespace) -> int:
    from osa import space_command

    with _stopped_by_ctrl_c() as stop:
        return space_command.run(
            problem,
            start=loaded.plan,
            seconds_each=options.time_limit,
            seed=options.seed,
            threads=options.threads,
            as_json=options.json,
            stop=stop,
        )


def _save(path: Path, workbook: bytes) -> int:
    """A workbook that cannot go where it was asked to is kept elsewhere. The status still tells a script."""
    from osa.files import SaveError, save, save_nearby

    try:
        save(path, workbook)
    except SaveError as refusal:
        _say(str(refusal))
        try:
            _say(f"The plan is saved as {save_nearby(path, workbook)} instead.")
        except SaveError:
            _say("It cannot be saved anywhere else either, so keep what was printed.")
        return BAD_INPUT
    return PLAN


@contextmanager
def _stopped_by_ctrl_c() -> Iterator[threading.Event]:
    stop = threading.Event()
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


def _say(line: str) -> None:
    print(line, file=sys.stderr)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="osa", description="Office space allocation. With no command, the dashboard."
    )
    parser.add_argument("--version", action="version", version=f"osa {_version()}")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument("--threads", type=_count, metavar="N", help=_ABOUT_THREADS)
    commands, kinds = parser.add_subparsers(dest="command"), f"Kinds: {', '.join(KINDS)}."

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
    return parser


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
