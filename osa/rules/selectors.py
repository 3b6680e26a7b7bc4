"""What a name in a rule means: `P12`, `group: Sales`, `each floor`, `everyone except Ann; Legal`.

This is the only grammar of names. A team may be called "Legal; Risk", so text is split only where the
whole is nobody's name. A `Register` knows the names, and finds whom a selector selects.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

EVERYONE = "everyone"
_EXCEPT = re.compile(r" except ", re.IGNORECASE)
_BETWEEN_NAMES = re.compile(r";")
_BETWEEN_EXCEPTIONS = re.compile(r";| except ", re.IGNORECASE)
_MOST_PIECES = 6
"""A name is looked for across this many separators, so that a long list is still quick."""


@dataclass(frozen=True)
class Name:
    text: str
    """As it was written."""


@dataclass(frozen=True)
class One(Name):
    """A room or an entity, by its id."""


@dataclass(frozen=True)
class SplitRow(Name):
    """The members of a row that splits, by the row's id."""


@dataclass(frozen=True)
class AtDesk(Name):
    """To a plan of rooms, a desk stands for its room."""

    desk: str


@dataclass(frozen=True)
class Everyone(Name):
    pass


@dataclass(frozen=True)
class Where(Name):
    """Those with a value in a column."""

    header: str
    value: str
    is_pattern: bool = False
    """Whether a star in the value stands for any text."""


@dataclass(frozen=True)
class Each(Name):
    """A set for each value of a column."""

    header: str


@dataclass(frozen=True)
class AnyOf(Name):
    parts: tuple["Selector", ...]


@dataclass(frozen=True)
class Except(Name):
    kept: "Selector"
    left_out: tuple["Selector", ...]


@dataclass(frozen=True)
class Unknown(Name):
    pass


Selector: TypeAlias = One | SplitRow | AtDesk | Everyone | Where | Each | AnyOf | Except | Unknown
IsName: TypeAlias = Callable[[str], bool]


def parse(text: str, single: Callable[[str], Selector], is_name: IsName) -> Selector:
    """`single` reads a name that is no list and has no exceptions, and `is_name` says if it names any."""
    kept, left_out = split_exceptions(text, is_name)
    if left_out:
        return Except(text, parse(kept, single, is_name), tuple(map(single, left_out)))
    names = split_list(text, is_name)
    return AnyOf(text, tuple(map(single, names))) if len(names) > 1 else single(text)


def spelt(kept: Sequence[str], left_out: Sequence[str] = ()) -> str:
    """The text that `parse` takes apart into these."""
    return "; ".join(kept) + (f" except {'; '.join(left_out)}" if left_out else "")


def split_list(text: str, is_name: IsName, separator: re.Pattern[str] = _BETWEEN_NAMES) -> list[str]:
    """The names in a list. Of pieces that make a name together, the most are taken."""
    cuts = list(separator.finditer(text))
    if not cuts or is_name(text):
        return [text]
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    names, first = [], 0
    while first < len(starts):
        longer = range(min(first + _MOST_PIECES, len(ends)) - 1, first, -1)
        last = next((at for at in longer if is_name(text[starts[first] : ends[at]].strip())), first)
        names.append(text[starts[first] : ends[last]].strip())
        first = last + 1
    return [name for name in names if name]


def split_exceptions(text: str, is_name: IsName) -> tuple[str, list[str]]:
    """What `everyone except Ann; Sales` starts from, and the names that it leaves out."""
    cuts = list(_EXCEPT.finditer(text))

    def is_list(names: str) -> bool:
        return all(map(is_name, split_list(names.strip(), is_name)))

    if not cuts or is_list(text):
        return text, []
    cut = next((cut for cut in reversed(cuts) if is_list(text[: cut.start()])), cuts[0])
    return text[: cut.start()].strip(), split_list(text[cut.end() :].strip(), is_name, _BETWEEN_EXCEPTIONS)


def at_desk(desk: str) -> str:
    """A desk's name that no room's id can be taken for."""
    return f"desk: {desk}"


def says_except(text: str) -> bool:
    return bool(_EXCEPT.search(text))


def each_column(text: str) -> str | None:
    """'floor' for `each floor`."""
    word, _, column = text.strip().partition(" ")
    return column.strip() if word.casefold() == "each" and column else None


def without_exceptions(selector: Selector) -> Selector:
    return selector.kept if isinstance(selector, Except) else selector


def parts_of(selector: Selector) -> tuple[Selector, ...]:
    return selector.parts if isinstance(selector, AnyOf) else (selector,)
