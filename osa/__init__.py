"""Office space allocation.

    problem = osa.read("rooms.csv", "people.xlsx", suggested=True)
    result = osa.solve(problem, time_limit=10)
    print(result.summary(), result.plan)

The names exported here are the public interface.
"""

import importlib
import os
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from osa.analysis.figures import Figures, figures
from osa.analysis.shortages import Shortage, shortages
from osa.model import Desk, Distance, Entity, Plan, Room, Unit
from osa.planning.building import build_problem
from osa.planning.problem import Problem
from osa.planning.result import Explanation, Price, Result, Status
from osa.planning.scorer import Score, Violation, score
from osa.planning.settings import Settings
from osa.rules.rule import Constraint, Mode

if TYPE_CHECKING:
    from osa.files import InputError
    from osa.solver import solve
    from osa.solver.pricing import price

__all__ = [
    "Constraint",
    "Desk",
    "Distance",
    "Entity",
    "Explanation",
    "Figures",
    "InputError",
    "Mode",
    "Plan",
    "Price",
    "Problem",
    "Result",
    "Room",
    "Score",
    "Settings",
    "Shortage",
    "Status",
    "Unit",
    "Violation",
    "build_problem",
    "figures",
    "price",
    "read",
    "score",
    "shortages",
    "solve",
]


def read(
    *paths: str | os.PathLike[str],
    columns: Mapping[str, str] = {},
    suggested: bool = False,
    size: float | None = None,
    all_rows: bool = False,
    aim: str | None = None,
) -> Problem:
    """Read files or folders as one problem, with the settings of an exported workbook applied.

    `columns` maps a column to its header where that cannot be guessed. `suggested` adds the rules that the
    files suggest, such as keeping teams together. `size` is the area for a person who has none, in the unit
    of the rooms. `all_rows` keeps leavers and struck-out rows. `aim` is "least-moves", "teams" or
    "afresh", and adds the rules that are suggested for it.

    What had to be assumed is issued as a `UserWarning`. Raises `InputError`, which lists every fault with
    its place.
    """
    from osa.files import load_paths
    from osa.rules.aim import Aim

    if aim not in (None, *Aim):
        raise ValueError(f"There is no aim {aim!r}. The aims are {', '.join(Aim)}.")
    loaded = load_paths(
        paths,
        columns=columns,
        suggested=suggested,
        size=size,
        all_rows=all_rows,
        aim=Aim(aim) if aim else None,
    )
    problem = (loaded.settings or Settings()).apply(loaded.dataset.problem())
    notes = list(loaded.notes)
    if advice := loaded.dataset.suggestion_notes:
        notes.append(f"{' '.join(advice)} Pass suggested=True to plan with what is suggested.")
    if caveat := loaded.dataset.caveat:
        notes.append(caveat)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return problem


# The solver takes most of a second to import, which the dashboard's server and `osa --help` need not pay.
_LAZY = {"InputError": "osa.files", "solve": "osa.solver", "price": "osa.solver.pricing"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'osa' has no attribute {name!r}")
    return getattr(importlib.import_module(_LAZY[name]), name)
