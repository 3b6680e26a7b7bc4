"""How much of a drawing is read. Each limit is checked before what it protects is spent."""

from osa.files.faults import Unreadable
from osa.files.formats.limits import FILE_BYTES, MB, UNPACKED_BYTES

THINGS = 1_000_000
"""Lines, shapes and labels, counting those of a block each time that it is placed."""
POINTS = 10_000_000
NESTING = 64
"""Of blocks in blocks, or groups in groups."""
OUTLINES = 30_000
LABELS = 50_000
OVERLAPS = 2_000_000
"""Of an outline with another, or with a label. These three are for one sheet."""
SHEETS = 200
PIXELS = 100_000_000
SECONDS = 90
MEMORY_BYTES = 2000 * MB
"""These two are for the formats that are read in a process of their own."""
COORDINATE = 1e12
"""Whatever lies further out is damage, and is left out."""

_LESS = "Save one floor to a file, with only its rooms, labels and walls."


def check_file(size: int) -> None:
    if size > FILE_BYTES:
        raise Unreadable(
            f"The file is {size / MB:,.0f} MB, and the limit is {FILE_BYTES // MB} MB. Put it in a zip file, "
            f"in which it may be {UNPACKED_BYTES // MB} MB."
        )


def check_unpacked(size: int) -> None:
    if size > UNPACKED_BYTES:
        raise Unreadable(f"The file unpacks to more than the limit of {UNPACKED_BYTES // MB} MB. {_LESS}")


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise past(limit, what)


def past(limit: int, what: str) -> Unreadable:
    return Unreadable(f"The drawing goes past the limit of {limit:,} {what}. {_LESS}")


def damaged(what: str) -> Unreadable:
    return Unreadable(f"This {what} is damaged or cut short. Save or download it again.")
