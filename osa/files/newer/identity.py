"""Which row of a newer list is which row of the older."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from osa.files.building.records import Findings, records_of
from osa.files.guessing.names import bare_name
from osa.files.table import Role, Table
from osa.files.values import fold
from osa.files.vocabulary import KEY
from osa.model import Entity, Room

BY_NUMBER = "the same number, written differently"
_ALIKE = 0.88
"""'Jon Smith' and 'John Smith' are this alike, and 'Dan Lee' and 'Jan Lee' are not."""
_MOST_COMPARED = 5_000
"""Pairs of names within one team and role."""


class Card(NamedTuple):
    """All that tells a row from the others."""

    id: str
    code: str = ""
    """A staff number, or a room's. Blank where it goes by its name or email."""
    name: str = ""
    emails: frozenset[str] = frozenset()
    facts: tuple[str, ...] = ()
    """What tells namesakes apart."""
    place: tuple[str, ...] = ()
    """A room's building and floor."""
    is_person: bool = False


class Match(NamedTuple):
    """By the indexes of two cards."""

    old: int
    new: int
    how: str
    """What it rests on. Blank where nothing that names it has changed."""


def entity_card(entity: Entity) -> Card:
    return _entity_card(
        entity.id, entity.name, (entity.group, entity.role), entity.people <= 1, entity.columns
    )


def room_card(room: Room) -> Card:
    place = fold(room.building), fold(room.floor)
    number = room.id.removeprefix(f"{room.building}/").removeprefix(f"{room.floor}/")
    return Card(room.id, number, room.name, facts=(f"{room.area:.1f}", fold(room.type)), place=place)


def row_cards(table: Table) -> dict[int, Card]:
    """By row, with those that are left out as not live."""
    role, cards = table.layout.role, {}
    for record in records_of(table.with_rows_back(), Findings()):
        said = record.peek
        key = said(KEY.get(role, "")) if role else ""
        if role is Role.ENTITIES:
            name = " ".join(filter(None, (said("first name"), said("last name") or said("name"))))
            facts, is_person = (said("group"), said("role")), said("people") in ("", "1")
            card = _entity_card(key or name, name, facts, is_person, record.by_header())
        else:
            place = fold(said("building")), fold(said("floor"))
            key = f"{said('room')}/{key}" if role is Role.DESKS and key and said("room") else key
            card = Card("/".join((*place, key)) if key else "", key, said("name"), place=place)
        if card.id:
            cards[record.row] = card
    return cards


def _entity_card(id: str, name: str, facts: Iterable[str], is_person: bool, cells: Mapping[str, str]) -> Card:
    emails = frozenset(fold(cell) for cell in cells.values() if "@" in cell and " " not in cell)
    own = re.sub(r" \([^()]*\)$", "", id) if name else id  # Without the list that tells it from another's.
    code = own if "@" not in own and name not in (own, id) and (name or any(map(str.isdigit, own))) else ""
    name = name or ("" if code or "@" in id else id)
    return Card(id, code, name, emails, tuple(map(fold, facts)), is_person=is_person)


def matched(before: Sequence[Card], after: Sequence[Card]) -> list[Match]:
    """The surest signs are tried first. Each counts only where it picks out one row on either side."""
    pairing = _Pairing(before, after)
    pairing.by("", lambda card: [(card.id, card.name, card.emails)])
    pairing.by("", lambda card: [(card.id, card.name)] if card.code else [])
    pairing.by("the same email", lambda card: [(email, bare_name(card.name)) for email in card.emails])
    pairing.by(BY_NUMBER, lambda c: [(_plain(c.code), bare_name(c.name), c.place)] if c.code else [])
    pairing.by("the same email", lambda card: card.emails, _may_be_renamed)
    pairing.by("the same name", lambda c: [(bare_name(c.name), c.facts)] if c.name else [], pairing.agree)
    pairing.by("the same name", lambda c: [bare_name(c.name)] if c.name else [], pairing.agree)
    pairing.by("the same id", lambda card: [card.id], _may_be_renamed)
    pairing.by(BY_NUMBER, lambda c: [(_plain(c.code), c.facts)] if c.code else [], _may_be_renumbered)
    pairing.by(BY_NUMBER, lambda c: [_plain(c.code)] if c.code else [], _may_be_renumbered)
    pairing.by_spelling()
    return sorted(pairing.matches)


class _Pairing:
    def __init__(self, before: Sequence[Card], after: Sequence[Card]) -> None:
        self.matches: list[Match] = []
        self._old, self._new = dict(enumerate(before)), dict(enumerate(after))
        self._are_codes_kept = self._are_emails_kept = False

    def by(
        self,
        how: str,
        signs: Callable[[Card], Iterable[Hashable]],
        allows: Callable[[Card, Card], bool] = lambda old, new: True,
    ) -> None:
        if not (self._old and self._new):
            return
        old, new = _bearers(self._old, signs), _bearers(self._new, signs)
        for sign, these in old.items():
            if len(these) == 1 and len(those := new.get(sign, [])) == 1:
                was, now = self._old.get(these[0]), self._new.get(those[0])
                if was and now and allows(was, now):
                    self._pair(these[0], those[0], how)

    def by_spelling(self) -> None:
        old, new = (
            _bearers(side, lambda card: [card.facts] if card.name and not card.place else [])
            for side in (self._old, self._new)
        )
        for facts, these in old.items():
            if len(these) * len(those := new.get(facts, [])) <= _MOST_COMPARED:
                for one, other in _sole(list(self._spelt_alike(these, those))):
                    self._pair(one, other, "nearly the same name")

    def agree(self, old: Card, new: Card) -> bool:
        """Where others kept their numbers or their emails, another one means someone else."""
        if self._are_codes_kept and old.code and new.code and _plain(old.code) != _plain(new.code):
            return False
        return not (self._are_emails_kept and old.emails and new.emails and old.emails.isdisjoint(new.emails))

    def _spelt_alike(self, these: Sequence[int], those: Sequence[int]) -> Iterator[tuple[int, int]]:
        for one in these:
            for other in those:
                old, new = self._old[one], self._new[other]
                if self.agree(old, new) and _are_spelt_alike(old.name, new.name):
                    yield one, other

    def _pair(self, one: int, other: int, how: str) -> None:
        old, new = self._old.pop(one), self._new.pop(other)
        self._are_codes_kept |= bool(old.code) and _plain(old.code) == _plain(new.code)
        self._are_emails_kept |= bool(old.emails & new.emails)
        is_exact = old.id == new.id and (old.name == new.name or not (old.name and new.name))
        if is_exact and not old.code and not self.agree(old, new):
            is_exact, how = False, "the same name, with another email"
        self.matches.append(Match(one, other, "" if is_exact else how))


def _bearers(
    cards: Mapping[int, Card], signs: Callable[[Card], Iterable[Hashable]]
) -> dict[Hashable, list[int]]:
    bearers: dict[Hashable, list[int]] = {}
    for index, card in cards.items():
        for sign in signs(card):
            bearers.setdefault(sign, []).append(index)
    return bearers


def _sole(pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
    """The pairs of which neither side is in another."""
    return [pair for pair in pairs if sum(one == pair[0] or other == pair[1] for one, other in pairs) == 1]


def _plain(code: str) -> str:
    """Without what Excel and retyping do to a number: 0042 is 42, 1.10 is 1.1, and G-01 is G01."""
    code = fold(code)
    if re.fullmatch(r"\d+\.\d+", code):
        return code.strip("0").rstrip(".")
    return " ".join(part.lstrip("0") or "0" for part in re.findall(r"\d+|[^\W\d_]+", code)) or code


def _may_be_renamed(old: Card, new: Card) -> bool:
    """A number may pass from a leaver to a joiner, but a person who marries keeps some of their name."""
    if not (old.is_person and new.is_person and old.name and new.name):
        return True
    words = set(bare_name(old.name).split()) & set(bare_name(new.name).split())
    return bool(words) or _are_spelt_alike(old.name, new.name)


def _may_be_renumbered(old: Card, new: Card) -> bool:
    is_elsewhere = any(a and b and a != b for a, b in zip(old.place, new.place, strict=True))
    return not is_elsewhere and _may_be_renamed(old, new)


def _are_spelt_alike(one: str, other: str) -> bool:
    """'Team A' and 'Intern 2' differ from their neighbours on purpose."""
    one, other = fold(one), fold(other)
    marks = [re.findall(r"\d+|\b(?:\w|i+)\b", name) for name in (one, other)]
    return marks[0] == marks[1] and SequenceMatcher(None, one, other).ratio() >= _ALIKE
