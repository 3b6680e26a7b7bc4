"""Finds the room, entity or role that a cell refers to."""

import difflib
import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from osa.files.faults import Unreadable
from osa.files.values import fold, is_placeholder
from osa.wording.words import listing

_MOST_SUGGESTIONS = 25
"""Each costs a pass over all the names, and thousands of unknown names have one cause."""


def _loose(name: str) -> str:
    """Forgives what Excel does to numbers (010 as 10, 1.10 as 1.1), and 'Smith, Jo' for 'Jo Smith'."""
    name = fold(name)
    if re.fullmatch(r"\d+([.,]\d+)?", name):
        return repr(float(name.replace(",", "."))) if len(name) < 16 else name
    last, comma, first = name.partition(",")
    if comma and not any(map(str.isdigit, name)):
        return f"{first.strip()} {last.strip()}"
    return re.sub(r" ?/ ?", "/", name.replace("’", "'"))


class Directory:
    """An id as typed wins. Then come other names, and ever looser matches, each only if it is unique."""

    def __init__(self, noun: str, ids: Iterable[str], aliases: Iterable[tuple[str, str]] = ()) -> None:
        """`aliases` are pairs of another name and the id."""
        self.noun = noun
        self._ids = dict.fromkeys(ids)
        self._names = {"ids": [(id, id) for id in self._ids], "aliases": list(aliases)}
        self._indexes: dict[tuple[str, Callable[[str], str]], dict[str, dict[str, None]]] = {}
        self._renumbered: dict[str, str] = {}
        self._suggestions: dict[str, str] = {}

    def __contains__(self, said: str) -> bool:
        return bool(self.matches(said))

    def matches(self, said: str) -> list[str]:
        if said in self._ids:
            return [said]
        return self.matches_as(str, said) or self.matches_as(fold, said) or self.matches_as(_loose, said)

    def one(self, said: str, within: Sequence[str] = ()) -> str:
        """`within` holds the prefixes to try first, such as a room's own building."""
        for prefix in within:
            if len(found := self.matches(f"{prefix}/{said}")) == 1:
                return found[0]
        found = self.matches(said)
        if len(found) > 1:
            options = listing([f"'{id}'" for id in found], "or")
            raise Unreadable(f"'{said}' could be {options}. Write the one that you mean.")
        if not found:
            raise Unreadable(f"There is no {self.noun} '{said}'.{self.suggestion(said)}")
        if fold(said) != fold(found[0]) and said[:1].isdigit() and _loose(said) == _loose(found[0]):
            self._renumbered[said] = found[0]
        return found[0]

    def names(self) -> dict[str, list[str]]:
        """All that each id goes by, itself first."""
        names = {id: [id] for id in self._ids}
        for name, id in self._names["aliases"]:
            names[id].append(name)
        return names

    def notes(self) -> Iterator[str]:
        if self._renumbered:
            pairs = listing([f"'{said}' as '{id}'" for said, id in self._renumbered.items()])
            yield f"Numbers that match no {self.noun} as typed are read by their value: {pairs}."
        alike = [ids for ids in self._index("ids", str.casefold).values() if len(ids) > 1]
        if alike:
            pairs = listing([" and ".join(f"'{id}'" for id in ids) for ids in alike], "and also")
            yield f"Ids that differ only in case are kept apart: {pairs}."

    def split(self, said: str) -> list[str]:
        """The names in a cell. A name may itself hold a comma or a space, so the whole is tried first."""
        if said in self._ids or not said:
            return [said] if said else []
        if said in self:
            return [said]
        for separator in (r"[;\n|]", r","):
            if re.search(separator, said):
                return [name for piece in re.split(separator, said) for name in self.split(piece.strip())]
        for separator in (r"\s+(?:or|and|&|/)\s+", r"\s+", "/"):
            pieces = re.split(separator, said)
            if len(pieces) > 1 and all(piece in self for piece in pieces):
                return pieces
        return [] if is_placeholder(said) else [said]

    def suggestion(self, said: str) -> str:
        if said not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            names = {name.casefold(): name for pairs in self._names.values() for name, _ in pairs}
            alike = [name for name in names if len(names) < 2000 or name[:2] == said[:2].casefold()]
            closest = difflib.get_close_matches(said.casefold(), alike[:5000], n=1)
            self._suggestions[said] = f" Did you mean '{names[closest[0]]}'?" if closest else ""
        return self._suggestions.get(said, "")

    def matches_as(self, form: Callable[[str], str], said: str) -> list[str]:
        for names in self._names:
            if found := self._index(names, form).get(form(said)):
                return list(found)
        return []

    def _index(self, names: str, form: Callable[[str], str]) -> dict[str, dict[str, None]]:
        if (names, form) not in self._indexes:
            index = self._indexes[names, form] = {}
            for name, id in self._names[names]:
                index.setdefault(form(name), {})[id] = None
        return self._indexes[names, form]
