"""Compiling the annealer ahead of need.

Compiling takes many seconds and cannot be interrupted, so a solve that finds the cache cold has another
process fill it, and makes do with HiGHS until that is done.
"""

import functools
import hashlib
import os
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
from filelock import FileLock

from osa.domain.model import Entity, Room
from osa.domain.problem import Problem
from osa.solver.clock import Clock
from osa.solver.search import kernel
from osa.solver.search.annealer import Annealer
from osa.solver.translating import instance_of


def warm_up() -> None:
    """Compile the annealer, or load it from the cache."""
    with FileLock(_marker().with_suffix(".lock")):
        annealer = Annealer(
            instance_of(Problem((Room("room", 1),), (Entity("entity", 1),))), np.random.default_rng(0)
        )
        annealer.run(np.zeros(1, int), moves=1, heat=1, clock=Clock.of(60))
        _marker().touch()


def is_compiled() -> bool:
    """Whether annealing can start without a wait. If not, compiling is under way."""
    # Should the other process fail, the wait is better than never annealing.
    return _marker().exists() or _compiler().poll() is not None


@functools.cache
def _marker() -> Path:
    source = Path(kernel.__file__).stat()
    version = repr((source.st_mtime, source.st_size, numba.__version__, sys.version))
    folder = Path(kernel.cool.stats.cache_path)  # type: ignore[attr-defined]
    return folder / f"kernel-{hashlib.sha256(version.encode()).hexdigest()[:16]}.ready"


@functools.cache
def _compiler() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", "from osa.solver import warm_up; warm_up()"],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(Path(__file__).parents[2]), *sys.path])},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
