"""What the cells of a column are like, whatever its header says."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property

from osa.files.guessing.phrases import is_room_use
from osa.files.table import Row, Table, cell_at, headers_at
from osa.files.values import Cell, is_placeholder, number_or_none, text
from osa.files.vocabulary import header_words

_SAMPLE_ROWS = 300
PERSON = re.compile(r"[^\W\d_](?:[^\W\d_]|[-'’.])*(?:,? [^\W\d_](?:[^\W\d_]|[-'’.])*){1,4}")


class Profile:
    """One column. Shares are of a sample, so a long table costs no more than a short one."""

    def __init__(self, rows: Sequence[Row], place: int, header: str) -> None:
        self.rows, self.place, self.header = rows, place, header

    def says(self, pattern: str) -> bool:
        """Whether the words of the header match."""
        return bool(re.search(pattern, header_words(self.header)))

    @cached_property
    def values(self) -> list[str]:
        """The text of every row, empty where it holds nothing."""
        cells = (cell_at(row, self.place) for row in self.rows)
        return ["" if self._is_blank(cell) else text(cell) for cell in cells]

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.values) - {""}

    @cached_property
    def sample(self) -> list[Cell]:
        cells = (cell_at(row, self.place) for row in self._sampled_rows)
        return [cell for cell in cells if not self._is_blank(cell)]

    def share(self, test: Callable[[Cell], object]) -> float:
        counts = Counter(self.sample)
        return sum(count for cell, count in counts.items() if test(cell)) / max(1, len(self.sample))

    def share_like(self, pattern: str) -> float:
        return self.share(lambda cell: re.search(pattern, text(cell)))

    @property
    def fill(self) -> float:
        return len(self.sample) / max(1, len(self._sampled_rows))

    @cached_property
    def variety(self) -> float:
        """1 where no value repeats."""
        return len(set(self.sample)) / max(1, len(self.sample))

    @cached_property
    def numbers(self) -> list[float]:
        return [number for cell in self.sample if (number := number_or_none(cell)) is not None]

    @property
    def is_numeric(self) -> bool:
        return bool(self.sample) and len(self.numbers) >= len(self.sample) / 2

    @property
    def is_whole(self) -> bool:
        """Bare whole numbers, as counts and codes are, and measurements seldom."""
        return self.share_like(r"^[0-9]{1,30}$") >= 0.9

    @cached_property
    def is_coded(self) -> bool:
        return self.share_like(r"\d") > 0.5

    @cached_property
    def is_worded(self) -> bool:
        """Words outweigh digits, as in 'Office 2' and not in 'R102' or a hexadecimal id."""
        return self.share_like(r"^(?!\S*\d\S*$).*[^\W\d_]{2}") > 0.5

    @cached_property
    def is_dated(self) -> bool:
        return self.share_like(r"^(\d{4}-\d\d-\d\d|\d\d?[/.-](\d|\w{2,3})[/.-](\d\d|\d{4}))\b") > 0.5

    @cached_property
    def names_people(self) -> bool:
        is_name = self.share(lambda cell: PERSON.fullmatch(text(cell)) and not is_room_use(text(cell)))
        return is_name >= 0.8 and self.variety >= 0.8

    @property
    def could_identify(self) -> bool:
        """Filled, nearly unique, and neither a measurement nor a date."""
        is_measured = self.is_numeric and not self.is_whole and self.share_like(r"^\d\d?\.\d\d$") < 0.9
        return self.fill >= 0.9 and self.variety >= 0.9 and not self.is_dated and not is_measured

    @property
    def _sampled_rows(self) -> Sequence[Row]:
        return self.rows[:: len(self.rows) // _SAMPLE_ROWS + 1]

    def _is_blank(self, cell: Cell) -> bool:
        return cell == self.header or is_placeholder(cell)


def profiles(table: Table, header: int) -> list[Profile]:
    """One for each column. Rows of a single cell are headings and notes, unless there are no others."""
    full = (table.rows[row] for row in table.full_rows if row > header)
    rows = [row for row in full if not all(map(is_placeholder, row))] or table.rows[header + 1 :]
    headers = headers_at(table.rows, header)
    return [
        Profile([()] * len(rows), place, "")  # A hidden column is blank to every guess.
        if place in table.hidden_columns
        else Profile(rows, place, text(cell_at(headers, place)))
        for place in range(table.width)
    ]


def determines(causes: Sequence[Hashable], effects: Sequence[str]) -> bool:
    """Whether rows that agree in the first agree in the second, but for a few slips."""
    pairs = Counter(pair for pair in zip(causes, effects, strict=True) if all(pair))
    usual: dict[Hashable, int] = {}
    for (cause, _), count in pairs.items():
        usual[cause] = max(count, usual.get(cause, 0))
    return bool(pairs) and sum(usual.values()) >= 0.93 * pairs.total()


def are_twins(one: Profile, other: Profile) -> bool:
    """Whether two columns say the same in other words, as a code and its description do."""
    return determines(one.values, other.values) and determines(other.values, one.values)
