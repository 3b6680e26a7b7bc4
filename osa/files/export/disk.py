"""Writing a file where the planner asked, or else somewhere near, so that a solve is never lost."""

import errno
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from secrets import token_hex

_LONGEST_ON_WINDOWS = 240
_LONGEST_STEM = 60
_MOST_COPIES = 100


class SaveError(OSError):
    """A file that could not be written. Its text is a sentence that says why."""


def save(path: str | os.PathLike[str], data: bytes) -> None:
    """All or nothing: a file that is there already is left whole unless the new one is."""
    given = Path(path)
    try:
        target = _reachable(given.resolve())
        if target.is_dir():
            raise IsADirectoryError
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # A device or a pipe cannot be replaced.
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        _replace(target, data)
    except (OSError, ValueError) as error:
        raise SaveError(f"'{given}' cannot be written: {_reason(given, error)}") from None


def save_nearby(path: str | os.PathLike[str], data: bytes) -> Path:
    """Under a free name: beside the path, or else in the working folder, or else in a temporary one."""
    wanted = Path(path)
    for folder in _folders(wanted):
        with suppress(OSError, ValueError):
            free = next(filter(lambda each: not _reachable(each).exists(), _copies(folder, wanted)), None)
            if free:
                save(free, data)
                return free
    raise SaveError(f"Neither '{wanted}' nor any file near it can be written.")


def _replace(target: Path, data: bytes) -> None:
    partial = target.with_name(f".osa-{token_hex(4)}")
    try:
        partial.write_bytes(data)
        if target.is_file():
            partial.chmod(target.stat().st_mode)
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()


def _reachable(path: Path) -> Path:
    """Windows takes a long path only in its extended form."""
    full = str(path.absolute())
    if sys.platform != "win32" or len(full) < _LONGEST_ON_WINDOWS or full.startswith("\\\\?\\"):
        return path
    return Path("\\\\?\\UNC" + full[1:] if full.startswith("\\\\") else "\\\\?\\" + full)


def _reason(path: Path, error: OSError | ValueError) -> str:
    if not isinstance(error, OSError):
        return "that is not a name that a file can have."
    if error.errno == errno.ENAMETOOLONG or getattr(error, "winerror", None) == 206:
        return "the path is too long. Choose a shorter one."
    if isinstance(error, IsADirectoryError):
        return "it is a folder."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"there is no folder '{path.parent}'."
    if isinstance(error, PermissionError):
        return "it is open in Excel or another program, or you may not write there."
    return f"{(error.strerror or str(error)).lower()}."


def _folders(wanted: Path) -> Iterator[Path]:
    yield wanted.parent
    yield Path()
    yield Path(tempfile.gettempdir())


def _copies(folder: Path, wanted: Path) -> Iterator[Path]:
    stem, suffix = wanted.stem[:_LONGEST_STEM] or "plan", wanted.suffix[:8]
    return (folder / f"{stem} ({copy}){suffix}" for copy in range(2, _MOST_COPIES))
