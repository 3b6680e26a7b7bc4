"""A staff list's columns, weighed by what they refer to: its own rows, the rooms and the standards."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple

from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.names import bare_name, mentions
from osa.files.guessing.organisation import says_team
from osa.files.guessing.places import prefer_words
from osa.files.guessing.profiles import Profile, are_twins
from osa.files.table import Role
from osa.files.values import Cell, fold, text, unit_in
from osa.files.vocabulary import CHOICE_COLUMNS, COLUMNS, NO_ROOM

SAYS_HEAD = r"manager|supervis|\b(report\w*|boss|lead\w*|head|superior|parent|chef|jefe|vorgesetzt\w*)\b"
_NO_HEAD = (
    r"\b(mentor|buddy|coach|assistant|pa|partner|spouse|emergency|contact|kin|created|modified|updated"
    r"|changed|entered|approve\w*|recruit\w*|referr\w*|delegate|deputy|backup|cover|replac\w*|hr|hrbp|with"
    r"|near|away|friend|previous|former|grade|level|count|direct reports|(cost )?cent(re|er)|department (id"
    r"|number|code))\b"
)
_LESSER_HEAD = r"\b(dotted|matrix|second\w*|2nd|skip|senior|project|functional|indirect|hiring|2|3)\b"
_SAYS_ID = r"\b(id|number|code|login|user\w*|e ?mail|upn|account|badge)\b"
_SAYS_ROOM = r"\b(room|office|desk|seat\w*|location|space|workspace|workplace|sits?|where|based|zone)\b"
_NO_ROOM_TODAY = (
    r"\b(new|future|proposed|planned|target|next|to|prefer\w*|choice|wish\w*|request\w*|previous|former"
    r"|phone|telephone|extension|ext|cost|salary|parking|locker|badge|department|team|grade|manager)\b"
)


class Estate(NamedTuple):
    """What the other tables offer a staff list to refer to, each as its `bare_name`."""

    rooms: Collection[str] = ()
    room_names: Collection[str] = ()
    buildings: Collection[str] = ()
    """Empty unless room numbers repeat."""
    roles: Collection[str] = ()


def weigh_people(guess: ColumnGuess, estate: Estate) -> None:
    _find_id(guess, estate)
    _find_name(guess)
    find_head(guess)
    _find_current_room(guess, estate)
    _check_choices(guess, estate)
    _find_role(guess, estate)
    prefer_words(guess, "group")
    _keep_teams_apart(guess)


def _keep_teams_apart(guess: ColumnGuess) -> None:
    """Where a row is a team, the division beside it is a level above the teams, and not their name."""
    key, group = guess.get("entity"), guess.get("group")
    if group is None or "group" in guess.settled or fold(group.header) == "group":
        return
    if key and says_team(key) and "people" in guess.columns:
        guess.drop("group")
        guess.columns["group"] = key.place


def share_among(column: Profile, known: Collection[str]) -> float:
    """The share of its cells that are among these, not counting those that say 'remote' or the like."""
    said = [text(cell) for cell in column.sample if fold(text(cell)) not in NO_ROOM]
    return sum(bare_name(each) in known for each in said) / max(1, len(said))


def _find_id(guess: ColumnGuess, estate: Estate) -> None:
    """An id is filled, nearly unique, and not the room."""
    if "entity" in guess.settled:
        return
    key = guess.get("entity")
    ids = key.values if key else full_names(guess)
    is_room = bool(
        key and not guess.tells("entity") and not key.is_whole and share_among(key, estate.rooms) > 0.9
    )
    is_sound = bool(ids) and len(set(ids) - {""}) == len(ids)
    # A row or two that repeat or lack a proper id are faults to report, but two people may share a name.
    is_proper = bool(key and not key.is_worded and key.fill >= 0.7 and key.variety >= 0.8)
    if not is_room and (is_sound or is_proper):
        return
    for each in guess.free_with("name"):
        is_id = (
            each.says(_SAYS_ID)
            or each.share_like("@") == 1
            or _is_serial(each)
            or (each.names_people and not (key and key.is_worded))
        )
        is_free = not each.says(f"{SAYS_HEAD}|{_SAYS_ROOM}|phone") and share_among(each, estate.rooms) < 0.9
        if is_id and is_free and each.could_identify and len(each.distinct) > len(set(ids) - {""}) - is_room:
            why = "holds rooms" if is_room else "does not tell everyone apart"
            reason = f", since '{key.header}' {why}" if key else ""
            guess.take("entity", each, f"People go by '{each.header}'{reason}.")
            if key and key.is_worded and not is_room and guess.lacks("name"):
                guess.take("name", key)
            return
    if key and not key.is_worded and {"first name", "last name"} <= guess.columns.keys():
        guess.drop("entity")
        guess.notes["entity"] = (
            f"People go by their names, since '{key.header}' does not tell everyone apart."
        )


def _is_serial(column: Profile) -> bool:
    """Ids stand near the front, never repeat and share a shape, whatever they are called."""
    shapes = {re.sub(r"\d+", "0", said) for said in column.distinct}
    is_unique = len(column.distinct) == len(column.values)
    return (
        column.place < 3 and column.is_coded and is_unique and len(shapes) <= 2 and not unit_in(column.header)
    )


def _find_name(guess: ColumnGuess) -> None:
    key = guess.get("entity")
    if (
        key
        and not key.names_people
        and not key.is_worded
        and guess.lacks("name")
        and guess.lacks("last name")
    ):
        for each in guess.free:
            if each.names_people and each.fill >= 0.9 and not each.says(f"{SAYS_HEAD}|{_NO_HEAD}"):
                guess.take("name", each, f"'{each.header}' is taken for the name column, by what is in it.")
                return


def full_names(guess: ColumnGuess) -> list[str]:
    first, last = guess.get("first name"), guess.get("last name")
    parts = [each.values for each in (first, last) if each]
    return [" ".join(names).strip() for names in zip(*parts, strict=True)]


class _Links(NamedTuple):
    """Whom the cells of a column refer to."""

    column: Profile
    heads: dict[int, int]
    """From a row to that of another person."""
    alias: Profile | None
    """The column that they refer by, unless it is the id or the name."""
    share: float
    """Of its filled cells."""


class _Roll:
    """Everyone's row, under each name that the table has for them."""

    def __init__(self, guess: ColumnGuess) -> None:
        self.guess = guess
        own = [each.values for each in (guess.get("entity"), guess.get("name")) if each]
        self.rows = _index([*own, full_names(guess)])

    @cached_property
    def aliases(self) -> dict[Profile, dict[str, int]]:
        others = self.guess.free_with("alias")
        unique = [each for each in others if each.fill >= 0.5 and each.variety >= 0.95 and not each.is_dated]
        return {each: _index([each.values]) for each in unique if not each.says(SAYS_HEAD)}

    def links(self, column: Profile) -> _Links:
        forms = {said: [bare_name(part) for part in (said, *mentions(said))] for said in column.distinct}
        best = self._through(column, forms, None)
        if best.share < 1:
            for alias in self.aliases:
                # Small numbers match any column of small numbers.
                if alias is not column and (not column.is_whole or alias.says(_SAYS_ID)):
                    best = max(best, self._through(column, forms, alias), key=lambda links: len(links.heads))
        return best

    def could_be_referred_to(self, cell: Cell) -> bool:
        forms = [bare_name(part) for part in (text(cell), *mentions(text(cell)))]
        return any(form in index for index in (self.rows, *self.aliases.values()) for form in forms)

    def _through(self, column: Profile, forms: dict[str, list[str]], alias: Profile | None) -> _Links:
        indexes = [self.rows, self.aliases[alias]] if alias else [self.rows]
        found = {
            said: next((index[form] for form in each for index in indexes if form in index), None)
            for said, each in forms.items()
        }
        filled = [(row, found[said]) for row, said in enumerate(column.values) if said]
        heads = {row: head for row, head in filled if head is not None and head != row}
        # Whoever is at the top may be their own manager, but a column of everyone's own email is no link.
        return _Links(column, heads, alias, len(heads) / max(1, len(filled)))


def _index(columns: Iterable[list[str]]) -> dict[str, int]:
    return {bare_name(said): row for values in columns for row, said in enumerate(values) if said}


def find_head(guess: ColumnGuess) -> None:
    """A manager column is one whose cells resolve to other people."""
    head, roll = guess.get("head"), _Roll(guess)
    is_fixed = "head" in guess.settled or bool(head and fold(head.header) == "head")

    def could_name_heads(column: Profile) -> bool:
        if not column.sample or column.says(_NO_HEAD):
            return False
        is_plausible = column.variety < 1 and not column.is_dated and not column.says(_SAYS_ROOM)
        return column.says(SAYS_HEAD) or (is_plausible and column.share(roll.could_be_referred_to) >= 0.6)

    candidates = [head] if head else []
    if not is_fixed:
        candidates += filter(could_name_heads, guess.free)
    found = [links for links in map(roll.links, candidates) if _is_hierarchy(links)]
    # A number from another series may happen to be somebody's id. The name beside it knows better.
    found = [one for one in found if not any(_is_overruled(one, other) for other in found)]
    if not found:
        if not is_fixed:
            _find_head_in_two(guess, roll)
        return
    most = max(len(links.heads) for links in found)
    spec = COLUMNS[Role.ENTITIES]["head"]

    def merit(links: _Links) -> tuple[bool, bool, bool, bool]:
        column, is_known = links.column, spec.rank(links.column.header) is not None
        return (
            not column.says(_LESSER_HEAD),
            column.says(SAYS_HEAD),
            len(links.heads) >= 0.7 * most,
            is_known,
        )

    best, *others = sorted(found, key=lambda links: (merit(links), len(links.heads)), reverse=True)
    rivals = [e.column for e in others if merit(e) == merit(best) and _differ(best, e) and not merit(e)[-1]]
    if rivals:
        guess.ask("head", [best.column, *rivals])
    elif best.column is not head:
        instead = f", not '{head.header}'" if head else ""
        note = f"The head is taken from '{best.column.header}'{instead}, since it names people in the list."
        guess.take("head", best.column, note)
    elif not any(_differ(best, each) for each in others):
        guess.doubts.pop("head", None)
    if best.alias and "alias" not in guess.settled:
        guess.take("alias", best.alias)


def _find_head_in_two(guess: ColumnGuess, roll: _Roll) -> None:
    named = [each for each in guess.free if each.says(SAYS_HEAD)]
    first = next((each for each in named if each.says(r"\b(first|given|forename)\b")), None)
    last = next((each for each in named if each.says(r"\b(last|family|surname)\b")), None)
    names = zip(first.values, last.values, strict=True) if first and last else ()
    if first and last and any(bare_name(" ".join(name)) in roll.rows for name in names):
        guess.take("head first name", first)
        guess.take("head", last, f"The head is taken from '{first.header}' and '{last.header}'.")


def _is_hierarchy(links: _Links) -> bool:
    """Under a header that does not say manager, the cells must make the whole case."""
    column, heads = links.column, links.heads
    if column.says(SAYS_HEAD) or COLUMNS[Role.ENTITIES]["head"].rank(column.header) is not None:
        is_flag = column.distinct == {"0", "1"} and column.fill == 1
        return bool(heads) and not is_flag
    if column.is_whole and max(column.numbers) < 1000 and (column.fill == 1 or links.share < 1):
        return False
    is_mutual = any(heads.get(head) == row for row, head in heads.items())
    return links.share >= 0.6 and max(Counter(heads.values()).values()) > 1 and not is_mutual


def _is_overruled(one: _Links, other: _Links) -> bool:
    is_by_number = one.column.is_whole and not other.column.is_whole
    return is_by_number and _differ(one, other) and are_twins(one.column, other.column)


def _differ(one: _Links, other: _Links) -> bool:
    both = one.heads.keys() & other.heads.keys()
    return sum(one.heads[row] != other.heads[row] for row in both) > len(both) / 4


def _find_current_room(guess: ColumnGuess, estate: Estate) -> None:
    """A current room resolves to rooms."""
    current = guess.get("current room")
    if not estate.rooms:
        return

    def share(column: Profile) -> float:
        if column is current or column.says(_SAYS_ROOM):
            return max(share_among(column, estate.rooms), share_among(column, estate.room_names))
        # Grades and head counts are small numbers, as the rooms may be.
        return 0 if column.is_whole and max(column.numbers) < 100 else share_among(column, estate.rooms)

    if "current room" not in guess.settled and (current is None or share(current) < 0.5):
        shares = {each: share(each) for each in guess.free if not each.says(_NO_ROOM_TODAY)}
        found = [each for each in shares if shares[each] >= (0.5 if each.says(_SAYS_ROOM) else 0.8)]
        found = [each for each in found if each.says(_SAYS_ROOM)] or found
        if any(not are_twins(found[0], each) or each.distinct & found[0].distinct for each in found[1:]):
            guess.ask("current room", found)
        elif found:
            instead = f", not '{current.header}'" if current else ""
            note = f"The current room is taken from '{found[0].header}'{instead}, since it names the rooms."
            guess.take("current room", found[0], note)
    building = guess.get("current building")
    is_sound = "current building" in guess.settled or (building and share_among(building, estate.buildings))
    if "current room" in guess.columns and estate.buildings and not is_sound:
        for each in guess.free:
            if share_among(each, estate.buildings) >= 0.8:
                guess.take("current building", each)
                return


def _check_choices(guess: ColumnGuess, estate: Estate) -> None:
    """A preference may as well be for a town or a window."""
    if not estate.rooms:
        return
    for column in ("choices", *CHOICE_COLUMNS):
        choice = guess.get(column)
        if choice is None or not choice.sample or column in guess.settled or fold(choice.header) == column:
            continue
        pieces = {piece for said in choice.distinct for piece in (said, *said.replace(";", ",").split(","))}
        names = {bare_name(word) for piece in pieces for word in (piece, *piece.split())}
        if not any(name in estate.rooms or name in estate.room_names for name in names):
            guess.drop(column)
            guess.notes[column] = f"'{choice.header}' names none of the rooms, so it is not read as a choice."


def _find_role(guess: ColumnGuess, estate: Estate) -> None:
    """Beside standards, the role is the column that they list. Otherwise it is the one in words."""
    role = guess.get("role")
    if not estate.roles:
        prefer_words(guess, "role")
    elif "role" not in guess.settled and (role is None or share_among(role, estate.roles) < 0.5):
        best = max(guess.free, key=lambda each: share_among(each, estate.roles), default=None)
        if best and share_among(best, estate.roles) >= 0.5:
            guess.take("role", best, f"The role is taken from '{best.header}', which the standards list.")
