"""Files to a dataset."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypedDict, Unpack

from osa.domain.model import Plan, Unit
from osa.domain.settings import Settings
from osa.files import limits
from osa.files.dataset import Dataset
from osa.files.faults import Fault, InputError, Unreadable
from osa.files.formats import read_file
from osa.files.roles import split, understand
from osa.files.scales import with_scales
from osa.files.table import Table


@dataclass(frozen=True)
class Loaded:
    dataset: Dataset
    settings: Settings | None = None
    plan: Plan | None = None
    """These two are present when an exported workbook was read."""
    notes: tuple[str, ...] = ()
    """What was assumed, skipped or replaced."""


class Options(TypedDict, total=False):
    onto: Dataset | None
    columns: Mapping[str, str]
    unit: Unit | None


def load(
    files: Sequence[tuple[str, bytes]],
    *,
    onto: Dataset | None = None,
    columns: Mapping[str, str] = {},
    unit: Unit | None = None,
) -> Loaded:
    tables = [table for name, data in files for table in read_file(name, data)]
    settled = [t for t in tables if t.layout.role]
    fresh = [part for t in tables if not t.layout.role for part in split(t)]
    old = onto.tables if onto else ()
    fresh = understand(fresh, columns, {t.layout.role for t in (*settled, *old) if t.layout.role})
    roles = {t.layout.role for t in (*settled, *fresh)}
    kept = [t for t in old if t.layout.role not in roles]
    dataset = Dataset((*kept, *settled, *with_scales(fresh, kept, unit)))
    return Loaded(dataset, notes=dataset.reading.notes)


def load_paths(paths: Iterable[str | os.PathLike[str]], **options: Unpack[Options]) -> Loaded:
    try:
        return load([(Path(p).name, Path(p).read_bytes()) for p in paths], **options)
    except OSError as error:
        raise InputError([Fault(error.strerror or "", error.filename)]) from None
