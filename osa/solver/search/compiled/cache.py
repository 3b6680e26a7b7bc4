"""Where compiled code is kept.

Numba notices a change only in the file that a function is in, and not in those that it calls. So the folder
is named after all that the code depends on: these files, its constants, numba, Python and the processor.
"""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import codegen

from osa.solver.search.tuning import COMPILED_IN

Function = TypeVar("Function", bound=Callable[..., Any])
_HERE = Path(__file__).parent


def fingerprint() -> str:
    sources = [(str(path), path.stat().st_mtime, path.stat().st_size) for path in sorted(_HERE.glob("*.py"))]
    llvm = cast(Any, codegen)
    processor = (llvm.ll.get_host_cpu_name(), llvm.get_host_cpu_features())
    asked_for = [os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES")]
    facts = (sources, COMPILED_IN, numba.__version__, sys.version, processor, asked_for)
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:12]


def first_writable(parents: Iterable[str | Path | None]) -> Path | None:
    name = f"search-{fingerprint()}"
    for folder in (Path(parent, name) for parent in parents if parent):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


FOLDER = first_writable(
    [
        os.environ.get("NUMBA_CACHE_DIR"),
        _HERE / "__pycache__",
        platformdirs.user_cache_path("osa", appauthor=False),
    ]
)
"""None where nothing can be written, so that each process compiles for itself."""


# Counting references to the state's arrays would take most of the time, so numba's runtime is off.
_OPTIONS: Any = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "forceinline": True,
    "no_cfunc_wrapper": True,
}


def compiled(function: Function) -> Function:
    """For what only compiled code calls. Wrappers for Python would take longer to compile than the code."""
    return cast(Function, numba.njit(**_OPTIONS | {"no_cpython_wrapper": True})(function))


def entry(function: Function) -> Function:
    """For what Python calls."""
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(FOLDER)
    try:
        return cast(Function, numba.njit(cache=FOLDER is not None, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = before
