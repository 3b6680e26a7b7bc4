"""Work from releases 1 and 2, which stored no decisions and guessed again on each opening.

Their guesses are frozen here, and are made one last time. Nothing in this package may be improved.
"""

from dataclasses import replace
from typing import TypeVar

from osa.files.building.inputs import Inputs
from osa.files.building.reading import read
from osa.files.migration.releases import Release1, Release2
from osa.files.migration.sieve import sifted
from osa.files.table import Table
from osa.files.values import text
from osa.files.vocabulary import kind_named

Data = TypeVar("Data", bound=Inputs)

_NEW_IN_RELEASE_2 = frozenset(
    ("cost", "cost per area", "split", "days", "choices", "alias", "limit", "mon", "tue", "wed", "thu", "fri")
)


def decided(data: Data, edition: int | None) -> Data:
    """With the decisions of its edition, which is the release that first read it. Release 1 wrote none."""
    is_first = edition in (None, 1)
    tables = tuple(_with_old_kinds(sifted(table)) for table in data.tables)
    data = replace(data, tables=tables, vintage=1 if is_first else 2, taken=None)
    return replace(data, decisions=read(data, Release1() if is_first else Release2()).decisions)


def _with_old_kinds(table: Table) -> Table:
    rows = table.body if "kind" in table.layout.columns else ()
    if any(kind_named(text(table.cells(row).get("kind", ""))) == "beside" for row in rows):
        return table.laid_out(replace(table.layout, beside_is_adjacency=True))
    return table


def knows_column(edition: int | None, column: str) -> bool:
    """Whether a column that was added to a workbook of this edition would have been read."""
    return edition not in (None, 1) or not (column in _NEW_IN_RELEASE_2 or column.startswith("choice "))
