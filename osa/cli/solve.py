"""`osa solve`: a plan, printed and saved."""

import argparse
from pathlib import Path

from osa.cli import printing
from osa.cli.console import BAD_INPUT, NO_PLAN, PLAN, say, stopped_by_ctrl_c
from osa.cli.reading import Given
from osa.files import SaveError, save, save_nearby, write_workbook
from osa.wording.words import capitalised


def run(given: Given, options: argparse.Namespace) -> int:
    from osa.solver import solve

    loaded, problem = given.loaded, given.problem
    try:
        with stopped_by_ctrl_c() as stop:
            result = solve(
                problem,
                time_limit=options.time_limit,
                seed=options.seed,
                start=loaded.plan,
                formulation=options.formulation,
                on_progress=lambda found: say(printing.progress(found)),
                stop=stop,
                threads=options.threads,
            )
    except ValueError as refusal:  # The paper's formulation does not hold every problem.
        if options.formulation != "paper":
            raise
        say(capitalised(str(refusal)))
        return BAD_INPUT
    status = NO_PLAN if result.plan is None else PLAN
    try:
        shown = printing.as_json if options.json else printing.as_text
        print(shown(problem, result, loaded.dataset.unused))
    finally:  # Also when the reader of a pipe has gone.
        if options.out and result.plan is None:
            say(f"There is no plan, so {options.out} was not written.")
        elif options.out:
            status = _save(options.out, write_workbook(loaded.dataset, given.settings, result))
    return status


def _save(path: Path, workbook: bytes) -> int:
    """A workbook that cannot go where it was asked to is kept elsewhere. The status still tells a script."""
    try:
        save(path, workbook)
    except SaveError as refusal:
        say(str(refusal))
        try:
            say(f"The plan is saved as {save_nearby(path, workbook)} instead.")
        except SaveError:
            say("It cannot be saved anywhere else either, so keep what was printed.")
        return BAD_INPUT
    return PLAN
