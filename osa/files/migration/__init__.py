"""Work from releases 1 and 2, which stored no decisions and guessed again on each opening.

Their guesses are frozen here, and are made one last time. Nothing in this package may be improved.
"""

from dataclasses import replace
from typing import TypeVar

from osa.files.building.inputs import Inputs
from osa.files.building.reading import read
from osa.files.migration.releases import Release1, Release2
from osa.files.migration.sieve import sifted

Data = TypeVar("Data", bound=Inputs)

_NEW_IN_RELEASE_2 = frozenset(
    ("cost", "cost per area", "split", "days", "choices", "alias", "limit", "mon", "tue", "wed", "thu", "fri")
)


def decided(data: Data, edition: int | None) -> Data:
    """With the decisions of its edition, which is the release that first read it. Release 1 wrote none."""
    is_first = edition in (None, 1)
    data = replace(data, tables=tuple(map(sifted, data.tables)), vintage=1 if is_first else 2, taken=None)
    return replace(data, decisions=read(data, Release1() if is_first else Release2()).decisions)


def knows_column(edition: int | None, column: str) -> bool:
    """Whether a column that was added to a workbook of this edition would have been read."""
    return edition not in (None, 1) or not (column in _NEW_IN_RELEASE_2 or column.startswith("choice "))
