"""Office space allocation.

    problem = osa.read("rooms.csv", "people.xlsx")
    result = osa.solve(problem, time_limit=10)
    print(result.summary(), result.plan)

The names exported here are the public interface.
"""

import importlib
import os
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from osa.domain.model import Constraint, Entity, Mode, Plan, Room
from osa.domain.problem import Problem
from osa.domain.result import Explanation, Result, Status
from osa.domain.scorer import Score, Violation, score
from osa.domain.settings import Settings

if TYPE_CHECKING:
    from osa.files import InputError
    from osa.solver import solve

__all__ = [
    "Constraint",
    "Entity",
    "Explanation",
    "InputError",
    "Mode",
    "Plan",
    "Problem",
    "Result",
    "Room",
    "Score",
    "Settings",
    "Status",
    "Violation",
    "read",
    "score",
    "solve",
]


def read(*paths: str | os.PathLike[str], columns: Mapping[str, str] = {}) -> Problem:
    """Read files or folders as one problem, with the settings of an exported workbook applied.

    `columns` maps a column to its header where that cannot be guessed. What had to be assumed is
    issued as a `UserWarning`. Raises `InputError`, which lists every fault with its place.
    """
    from osa.files import load_paths

    loaded = load_paths(paths, columns=columns)
    problem = (loaded.settings or Settings()).apply(loaded.dataset.problem())
    for note in loaded.notes:
        warnings.warn(note, stacklevel=2)
    return problem


# The solver takes most of a second to import, which the dashboard's server and `osa --help` need not pay.
_LAZY = {"InputError": "osa.files", "solve": "osa.solver"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'osa' has no attribute {name!r}")
    return getattr(importlib.import_module(_LAZY[name]), name)
