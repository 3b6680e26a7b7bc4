"""The files and flags of a command, read as one problem."""

import argparse
from collections.abc import Iterator
from dataclasses import dataclass, replace

from osa.cli.arguments import UNITS
from osa.cli.console import say
from osa.files import Loaded, load_paths
from osa.files.guessing.private_offices import PRIVATE_ROOMS
from osa.files.unused import Part
from osa.planning.problem import Problem
from osa.planning.settings import Settings
from osa.rules.aim import Aim


@dataclass(frozen=True)
class Given:
    loaded: Loaded
    settings: Settings
    """A workbook's own, changed by the flags."""
    problem: Problem
    """With the settings applied."""


def read(options: argparse.Namespace) -> Given:
    """Says what was assumed. Raises `InputError`."""
    loaded = _load(options)
    for remark in _remarks(loaded, options):
        say(remark)
    settings = loaded.settings or Settings()
    for kind, mode in options.modes:
        settings = settings.with_kind_mode(kind, mode)
    for name, weight in options.weight:
        settings = settings.with_weight(name, weight)
    return Given(loaded, settings, settings.apply(loaded.dataset.problem()))


def _load(options: argparse.Namespace) -> Loaded:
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
        aim=options.aim and Aim(options.aim),
    )
    if options.private_rooms and any(each.key == PRIVATE_ROOMS for each in loaded.dataset.suggestions):
        return replace(loaded, dataset=loaded.dataset.with_suggestion(PRIVATE_ROOMS))
    if options.private_rooms:
        say("--private-rooms adds nothing: no role says director or the like, or there is no single room.")
    return loaded


def _remarks(loaded: Loaded, options: argparse.Namespace) -> Iterator[str]:
    """What was assumed, then what the planner can do about it. The last lines are the ones that are read."""
    dataset = loaded.dataset
    yield from loaded.notes
    if any(table.layout.left_out for table in dataset.tables):
        yield "Pass --all-rows to bring back the rows that were left out."
    if options.suggested or options.aim or options.private_rooms:
        yield from (f"Taken: {each.sentence}" for each in dataset.suggestions if each.taken)
    if advice := dataset.suggestion_notes:
        yield from (*advice, "Pass --suggested to plan with what is suggested.")
    for each in dataset.suggestions:
        if each.key == PRIVATE_ROOMS and not each.taken:
            yield f"Offered: {each.sentence} Pass --private-rooms to plan with that."
    for unused in dataset.unused:
        if unused.part is Part.TABLE:
            yield f"WARNING: {dataset.tables[unused.table].source} is not used. {unused.why}"
