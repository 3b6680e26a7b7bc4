"""Which rows have problems, and whether that is a few slips or a table read wrongly."""

from osa.files.dataset import Dataset
from osa.files.faults import Fault

_FEW, _SHARE = 3, 0.1


def faults_by_row(dataset: Dataset, index: int) -> dict[int, list[Fault]]:
    """A sheet may hold two tables side by side, so the column must be this one's too."""
    table = dataset.tables[index]
    found: dict[int, list[Fault]] = {}
    for fault in dataset.reading.faults:
        is_own = fault.source == table.source and fault.column in ("", *table.headers)
        if is_own and fault.row and fault.row - 1 in table.body:
            found.setdefault(fault.row - 1, []).append(fault)
    return found


def few_faulty_rows(dataset: Dataset) -> dict[int, list[int]]:
    """By table, those that a plan could do without."""
    return {index: rows for index, rows in _faulty(dataset).items() if _are_few(dataset, index, len(rows))}


def misread_tables(dataset: Dataset) -> list[int]:
    """Those with so many faulty rows that a column is more likely taken for the wrong thing."""
    return [index for index, rows in _faulty(dataset).items() if not _are_few(dataset, index, len(rows))]


def _faulty(dataset: Dataset) -> dict[int, list[int]]:
    return {i: rows for i in range(len(dataset.tables)) if (rows := list(faults_by_row(dataset, i)))}


def _are_few(dataset: Dataset, index: int, faulty: int) -> bool:
    rows = dataset.reading.counts[index]
    return faulty <= rows * _SHARE or (faulty <= _FEW and faulty < rows / 2)
