"""Compiling the annealer ahead of need.

Compiling takes many seconds and cannot be interrupted, so a solve that finds the cache cold has another
process fill it, and makes do with HiGHS until that is done.
"""

import functools
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path

import numpy as np
from filelock import FileLock

from osa.model import Entity, Room
from osa.planning.problem import Problem
from osa.solver.clock import Clock
from osa.solver.search.annealer import Annealer
from osa.solver.search.compiled import cache, kernel
from osa.solver.translating import instance_of


def warm_up() -> None:
    """Compile the annealer, or load it from the cache."""
    if cache.FOLDER is None:
        _anneal_once()
        return
    with FileLock(cache.FOLDER / "lock"):
        _anneal_once()
        (cache.FOLDER / "ready").touch()


def is_cached() -> bool:
    return bool(cache.FOLDER and (cache.FOLDER / "ready").exists())


def is_compiled() -> bool:
    """Whether annealing can start without a wait. If not, compiling is under way."""
    is_loaded = bool(kernel.cool.signatures)  # type: ignore[attr-defined]
    # Should compiling fail, the wait is better than never annealing.
    return is_loaded or is_cached() or _compiling_has_ended()()


def _anneal_once() -> None:
    instance = instance_of(Problem((Room("room", 1),), (Entity("entity", 1),)))
    Annealer(instance, np.random.default_rng(0)).run(np.zeros(1, int), moves=1, heat=1, clock=Clock.of(60))


@functools.cache
def _compiling_has_ended() -> Callable[[], bool]:
    """Starts it, once."""
    if cache.FOLDER is None:  # another process would have nowhere to leave the code
        thread = threading.Thread(target=warm_up, daemon=True)
        thread.start()
        return lambda: not thread.is_alive()
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", "from osa.solver import warm_up; warm_up()"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(Path(__file__).parents[2]), *sys.path])},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    return lambda: process.poll() is not None
