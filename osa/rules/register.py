"""Resolving names and sets among any items with columns. `catalogue` adds what is special to each sort."""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import ClassVar, Generic, TypeVar, assert_never

from osa.model import Desk, Entity, Room
from osa.rules import selectors
from osa.rules.selectors import (
    AnyOf,
    AtDesk,
    Each,
    Everyone,
    Except,
    One,
    Selector,
    SplitRow,
    Unknown,
    Where,
)

Item = TypeVar("Item", Room, Entity)


class UnknownName(ValueError):
    """A name that matches nothing, or several things."""

    def __init__(self, what: str, nearest: str | None = None) -> None:
        self.what = what + (f" (the nearest is {nearest!r})" if nearest else "")
        """Follows 'The rule names'."""
        self.nearest = nearest
        super().__init__(f"The rule names {self.what}.")


class Register(Generic[Item]):
    """The rooms or the entities. Names of sets match whatever their case and spacing; an id always wins."""

    noun: ClassVar[str]
    own_columns: ClassVar[Mapping[str, str]]
    """Our name for each column, and the field that holds it."""

    def __init__(self, items: Sequence[Item], desks: Sequence[Desk] = ()) -> None:
        self.desk: Mapping[str, Desk] = {desk.id: desk for desk in desks}
        self.by_id: Mapping[str, Item] = {item.id: item for item in items}
        self._selectors: dict[str, Selector] = {}
        self._named: dict[tuple[str, ...], frozenset[str]] = {}
        self._values: dict[str, dict[str, list[str]]] = {}
        self._indexes: dict[str, Mapping[str, list[str]]] = {}

    def selector(self, name: str) -> Selector:
        """What a name means among these rooms or entities. Each is parsed once."""
        if name not in self._selectors:
            self._selectors[name] = selectors.parse(name, self._single, self.is_name)
        return self._selectors[name]

    def named(self, *names: str) -> frozenset[str]:
        """The ids of all that the names match. Equal names give the very same set, so it is held once."""
        if names not in self._named:
            if len(names) == 1:
                self._named[names] = frozenset(self._required(self.selector(names[0])))
            else:
                self._named[names] = frozenset().union(*map(self.named, names))
        return self._named[names]

    def each(self, name: str) -> list[str]:
        """The names that `each group` stands for. Any other name stands for itself."""
        match self.selector(name):
            case Each(header=header):
                return self._each(name, header)
            case Except(kept=Each(header=header), left_out=left_out):
                excepted = self._excepted(left_out)
                if left := [one for one in self._each(name, header) if not self.named(one) <= excepted]:
                    return left
                raise UnknownName(f"{name!r}, which leaves no {self.noun}")
        self.named(name)
        return [name]

    def is_name(self, text: str) -> bool:
        """Whether it names something as it stands, with no list or exception in it."""
        single = self._single(text)
        return isinstance(single, Each) or bool(self._selected(single))

    def in_order(self, ids: Iterable[str]) -> list[str]:
        return sorted(ids, key=self._place.__getitem__)

    @cached_property
    def headers(self) -> list[str]:
        """The columns that a rule can name: ours, then the planner's others."""
        spelt = dict.fromkeys(header for item in self.by_id.values() for header in item.columns)
        theirs: dict[str, str] = {plain_name(header): header for header in spelt}
        return [*self.own_columns, *(h for plain, h in theirs.items() if plain not in self.own_columns)]

    def header(self, column: str) -> str | None:
        return self._by_plain_header.get(plain_name(column))

    def values(self, header: str) -> Mapping[str, list[str]]:
        """Each value in a column, as first spelt, with the ids that have it. Blanks are left out."""
        if header not in self._values:
            spelt: dict[str, str] = {}
            found: dict[str, list[str]] = {}
            for item in self.by_id.values():
                for cell in self._cells(item, header):
                    if plain := plain_name(cell):
                        found.setdefault(spelt.setdefault(plain, cell.strip()), []).append(item.id)
            self._values[header] = found
        return self._values[header]

    def _cells(self, item: Item, header: str) -> Sequence[str]:
        if header in self.own_columns:
            value = getattr(item, self.own_columns[header])
            if isinstance(value, tuple):
                return value
            if value or header not in map(plain_name, item.columns):
                return [value if isinstance(value, str) else f"{value:g}"]
        return [cell for column, cell in item.columns.items() if plain_name(column) == plain_name(header)]

    def _single(self, text: str) -> Selector:
        if text in self.by_id:
            return One(text)
        if bare := self._bare(text):
            return bare
        if (column := selectors.each_column(text)) and (header := self.header(column)):
            return Each(text, header)
        # A header may hold a colon too.
        readings = [
            self._where(text, header, text[colon.end() :].strip())
            for colon in re.finditer(":", text)
            if (header := self.header(text[: colon.start()]))
        ]
        return next(chain(filter(self._selected, readings), readings), Unknown(text))

    def _where(self, text: str, header: str, value: str) -> Where:
        """A value that is spelt with a star is itself before it is a pattern."""
        return Where(text, header, value, "*" in value and plain_name(value) not in self._index(header))

    def _selected(self, selector: Selector) -> Collection[str]:
        match selector:
            case One(id):
                return [id]
            case SplitRow(row):
                return self._split_rows[row]
            case AtDesk(desk=desk):
                return [self.desk[desk].room]
            case Everyone():
                return self.by_id.keys()
            case Where(_, header, value, is_pattern=False):
                return self._index(header).get(plain_name(value), [])
            case Where(_, header, value):
                pieces = plain_name(value).split("*")
                return [id for cell, ids in self._index(header).items() if _fits(cell, pieces) for id in ids]
            case AnyOf(_, parts):
                return [id for part in parts for id in self._required(part)]
            case Except(_, kept, left_out):
                return frozenset(self._required(kept)) - self._excepted(left_out)
            case Each() | Unknown():
                return []
        assert_never(selector)

    def _required(self, selector: Selector) -> Collection[str]:
        if found := self._selected(selector):
            return found
        match selector:
            case Except(text):
                raise UnknownName(f"{text!r}, which leaves no {self.noun}")
            case Where(text, header, value):
                nearest = nearest_name(value, self.values(header))
                raise UnknownName(
                    f"{text!r}, which matches no {self.noun}", nearest and f"{header}: {nearest}"
                )
        raise self._unknown(selector.text)

    def _excepted(self, left_out: Iterable[Selector]) -> frozenset[str]:
        """An exception that matches nothing takes nothing away, so that it outlasts a newer list."""
        return frozenset().union(*map(self._selected, left_out))

    def _each(self, name: str, header: str) -> list[str]:
        if header == self.noun:
            return list(self.by_id)
        if not (values := self.values(header)):
            raise UnknownName(f"{name!r}, but no {self.noun} has a {header}")
        return [f"{header}: {value}" for value in values]

    def _index(self, header: str) -> Mapping[str, list[str]]:
        if header not in self._indexes:
            self._indexes[header] = {plain_name(value): ids for value, ids in self.values(header).items()}
        return self._indexes[header]

    def _bare(self, name: str) -> Selector | None:
        """What a name without a column means."""
        return None

    def _unknown(self, name: str) -> UnknownName:
        return UnknownName(f"the unknown {self.noun} {name!r}", self._nearest(name))

    def _nearest(self, name: str) -> str | None:
        column, colon, value = name.partition(":")
        if colon:
            return (header := nearest_name(column, self.headers)) and f"{header}:{value}"
        return nearest_name(name, self._likely_names())

    def _likely_names(self) -> Iterator[str]:
        yield from self.by_id
        yield from (f"each {header}" for header in self.headers)

    @cached_property
    def _split_rows(self) -> Mapping[str, list[str]]:
        return {}

    @cached_property
    def _by_plain_header(self) -> Mapping[str, str]:
        return {plain_name(header): header for header in self.headers}

    @cached_property
    def _place(self) -> Mapping[str, int]:
        return {id: place for place, id in enumerate(self.by_id)}


def plain_name(text: str) -> str:
    return " ".join(text.casefold().split())


def _fits(text: str, pieces: Sequence[str]) -> bool:
    """Whether the text is the pieces in order, with anything between them."""
    first, *middle, last = pieces
    at = len(first)
    for piece in middle:
        if (at := text.find(piece, at)) < 0:
            return False
        at += len(piece)
    return text.startswith(first) and text.endswith(last) and at + len(last) <= len(text)


def nearest_name(text: str, among: Iterable[str]) -> str | None:
    spelt = {plain_name(name): name for name in among}
    matches = difflib.get_close_matches(plain_name(text), spelt, 1, 0.5)
    return spelt[matches[0]] if matches else None
