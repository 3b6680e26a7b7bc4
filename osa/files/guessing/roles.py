"""Which table is which, and where its header row is."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, permutations
from typing import TypeAlias

from osa.files.formats.spreadsheets import HIDDEN
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.leavers import is_of_leavers
from osa.files.guessing.lists import SAME_PEOPLE, adds_to, as_teams, lists_people, share_in_common, teams_in
from osa.files.guessing.phrases import place_named
from osa.files.guessing.soundness import objection
from osa.files.guessing.squares import square_layout
from osa.files.guessing.weighing import weigh
from osa.files.questions import NOUNS
from osa.files.table import Layout, Role, Row, Table, cell_at, headers_at
from osa.files.values import fold, number_or_none, text
from osa.files.vocabulary import (
    AREAS,
    KEY,
    KNOWN_HEADERS,
    TABLE_NAMES,
    header_keys,
    kind_named,
    missing_columns,
    words,
)

HEADER_WITHIN = 60
"""Rows, counted from the first that holds anything."""
_ESSENTIAL = {Role.ROOMS, Role.ENTITIES}
_LISTS: tuple[Role, ...] = tuple(
    role for role in Role if role not in (Role.CLOSENESS, Role.DESKS, Role.TEAMS)
)
"""The roles that are told by their headers."""
_OF_A_PERSON = r"^(employee|staff|person|worker)\b"

_ByRole: TypeAlias = Mapping[Role, ColumnGuess]
_ByIndex: TypeAlias = dict[int, ColumnGuess]


def understand(tables: Sequence[Table], named: Mapping[str, str], others: Collection[Table]) -> list[Table]:
    """Give each table a role or none. They are judged together, and with `others`, which have theirs."""
    guesses = [{role: best_guess(table, role, named) for role in _LISTS} for table in tables]
    teams = _teams_among(guesses, others)
    lists = {index: each for index, each in enumerate(guesses) if index not in teams}
    leavers = _leavers_among(lists, others)
    chosen, favourites = _sound_choice({i: each for i, each in lists.items() if i not in leavers}, others)
    chosen |= teams
    roles = [guess.role for guess in chosen.values()]
    understood = []
    for index, table in enumerate(tables):
        if index in chosen:
            layout = chosen[index].layout
        else:
            layout = _passed_over(guesses[index], favourites.get(index), chosen.values())
        if layout.role is Role.ROOMS and roles.count(Role.ROOMS) > 1:
            layout = _placed_by_name(table, layout)
        understood.append(table.laid_out(replace(layout, notes=table.layout.notes + layout.notes)))
    return understood


def _teams_among(guesses: Sequence[_ByRole], others: Collection[Table]) -> _ByIndex:
    """The tables with a row for each team of the people in another."""
    files = {each[Role.ENTITIES].table.file for each in guesses}
    lists = (t for t in others if t.layout.role in (Role.ENTITIES, Role.DESKS))
    known = [teams_in(t, t.layout.header) for t in lists if t.file not in files]  # A namesake is replaced.
    staff = {i: guess for i, each in enumerate(guesses) if (guess := each[Role.ENTITIES]).complete}
    named = {i: teams_in(guess.table, guess.header) for i, guess in staff.items() if lists_people(guess)}
    return {
        index: found
        for index, each in enumerate(guesses)
        if (found := as_teams(each, set().union(*known, *(named[i] for i in named if i != index))))
    }


def _leavers_among(guesses: Mapping[int, _ByRole], others: Collection[Table]) -> set[int]:
    """The lists of people who have left, unless there is no other."""
    staff = {i: g for i, each in guesses.items() if (g := _favourite(each)) and g.role is Role.ENTITIES}
    gone = {i for i, guess in staff.items() if is_of_leavers(guess.table.laid_out(guess.layout))}
    if gone == staff.keys() and not any(table.layout.role in (Role.ENTITIES, Role.DESKS) for table in others):
        return set()
    for index in gone:
        staff[index].objection = "they seem to have left"
    return gone


def _sound_choice(guesses: Mapping[int, _ByRole], others: Collection[Table]) -> tuple[_ByIndex, _ByIndex]:
    """The weighed guess for each table that is read, and the likeliest for each that has one."""
    while True:
        chosen, favourites = _choice(guesses, others)
        roles = {guess.role for guess in chosen.values()}
        weigh(list(chosen.values()), [table for table in others if table.layout.role not in roles])
        for guess in chosen.values():
            guess.objection = objection(guess)
        if not any(guess.objection for guess in chosen.values()):
            return chosen, favourites


def _choice(guesses: Mapping[int, _ByRole], others: Collection[Table]) -> tuple[_ByIndex, _ByIndex]:
    present = {role for table in others for role in table.layout.gives}
    awaited = _ESSENTIAL - present if present & _ESSENTIAL else set()
    favourites = {i: guess for i, each in guesses.items() if (guess := _favourite(each, awaited))}
    if not present & _ESSENTIAL and _ESSENTIAL - {guess.role for guess in favourites.values()}:
        favourites |= _best_pair(
            {i: guesses[i] for i, guess in favourites.items() if guess.role in _ESSENTIAL}
        )
    has_standards = Role.STANDARDS in present | {guess.role for guess in favourites.values()}
    chosen: _ByIndex = {}
    for role in _LISTS:
        rivals = {i: guess for i, guess in favourites.items() if guess.role is role}
        spare = {i: each[role] for i, each in guesses.items() if i not in favourites}
        chosen |= _peers(rivals, spare if role is Role.ENTITIES else {}, has_standards)
    # A table that has been misread once is not guessed at on less evidence.
    untried = {i: each for i, each in guesses.items() if not any(g.objection for g in each.values())}
    for role in _LISTS:
        if role not in present and not any(guess.role is role for guess in chosen.values()):
            chosen |= _stand_in(role, untried, chosen)
    for index in untried:
        if index not in chosen and (guess := _successor(untried[index], others)):
            chosen[index] = guess
    return chosen, favourites


def best_guess(table: Table, role: Role, named: Mapping[str, str] = {}) -> ColumnGuess:
    """The guess from the row that makes the best header."""
    if role is Role.CLOSENESS and (square := square_layout(table)):
        guess = ColumnGuess(table, role, square.header)
        guess.columns = dict(square.columns)
        return guess
    rows = first_rows(table)
    known = {index: _known_headers(table.rows[index], named) for index in rows}
    known |= {index: 0 for index in rows if known[index] and _is_among_data(table, index, known)}
    likeliest = sorted(rows, key=lambda index: -known[index])[:3]
    widest = sorted(rows[:10], key=lambda index: -min(_filled(table.rows[index]), 3))[:1]
    headers = [index for index in likeliest if known[index]] or widest
    if role is Role.CONSTRAINTS:
        # A header cannot come below a constraint, though a constraint may hold words such as 'hard'.
        first = next((i for i in rows if _is_constraint(table.rows[i])), len(table.rows))
        above = [index for index in rows if index < first and _filled(table.rows[index]) > 1]
        headers = [index for index in headers if index in above] or above[-1:] or [-1]
    # Among equals, the first of a header that repeats, and the lower row of one that takes two.
    ordered = sorted(headers, key=lambda header: header + 1.5 if header + 1 in headers else header)
    guesses = (ColumnGuess(table, role, header, named) for header in ordered or [0])
    return max(guesses, key=lambda guess: (guess.complete, guess.evidence))


def _is_among_data(table: Table, index: int, known: Mapping[int, int]) -> bool:
    """A word or two of a row may happen to be headers, as the name Nia is."""
    row = table.rows[index]
    above = [i for i in known if i < index and _filled(table.rows[i]) >= max(2, _filled(row))]
    has_figures = any(number_or_none(cell) is not None for cell in row)
    return known[index] <= _filled(row) / 2 and len(above) >= (1 if has_figures else 2)


def first_rows(table: Table) -> list[int]:
    start = next((index for index, row in enumerate(table.rows) if _filled(row)), 0)
    return [i for i in range(start, min(start + HEADER_WITHIN, len(table.rows))) if _filled(table.rows[i])]


def split(table: Table) -> Iterator[Table]:
    """The tables of a sheet that holds several, below or beside each other with a gap between."""
    rows = table.rows
    starts = [
        index
        for index in range(2, len(rows))
        if min(_filled(rows[index - 1]), _filled(rows[index - 2])) == 0 and _known_headers(rows[index]) > 1
    ]
    for top in starts[:20]:
        cut = top - (_filled(rows[top - 1]) == 1)  # Its title goes with it.
        upper, lower = replace(table, rows=rows[:cut]), replace(table, rows=((),) * cut + rows[cut:])
        if _differ(upper, replace(table, rows=rows[top : top + HEADER_WITHIN])):
            yield from (*split(upper), *split(lower))
            return
    used = [column for column in range(table.width) if any(cell_at(row, column) != "" for row in rows)]
    for left in [after for before, after in pairwise(used) if after > before + 1][:5]:
        first = replace(table, rows=tuple(row[:left] for row in rows))
        second = replace(table, rows=tuple(("",) * left + row[left:] for row in rows))
        if _differ(first, second):
            yield from (first, *split(second))
            return
    yield table


def _differ(one: Table, other: Table) -> bool:
    """Whether each is a whole table, and of a different role."""
    roles = set()
    for table in (other, one):
        unnamed = replace(table, file="", sheet="")
        guess = _favourite({role: best_guess(unnamed, role) for role in _LISTS})
        if guess is None or guess.role in roles:
            return False
        roles.add(guess.role)
    return True


def _merit(guess: ColumnGuess) -> float:
    merit = guess.evidence + (1.5 if _is_named_for(guess.table, guess.role) else 0)
    merit += guess.tells("room") and guess.tells("area")
    if guess.role in _ESSENTIAL and (key := guess.get(KEY[guess.role])) and not guess.tells(KEY[guess.role]):
        # Under a header such as Name or Id, people have names and rooms have numbers.
        merit += 0.75 * (
            key.names_people if guess.role is Role.ENTITIES else key.is_coded and not key.is_whole
        )
    if guess.role is Role.STANDARDS:
        # A staff list has roles and sizes too, but it has names, and its roles repeat.
        keys = {key for header in guess.headers for key in header_keys(header)}
        if keys & {"name", "entity", "employee", "person", "room", "id", "lastname", "surname"}:
            merit -= 3
    if guess.role is Role.DISTANCES and not guess.complete:
        merit -= 3
    if guess.role is Role.CONSTRAINTS:
        merit += -5 if guess.has_areas else 3 * guess.tells("kind")
    return merit


def _favourite(guesses: _ByRole, awaited: Collection[Role] = ()) -> ColumnGuess | None:
    """The likeliest role, unless a column that it needs is absent."""
    possible = (guess for guess in guesses.values() if not guess.objection)
    best = max(possible, key=lambda g: _merit(g) + g.complete * (4.5 if g.role in awaited else 2))
    # A summary by type has a type and an area, and a list of parking spaces has names and 'Private'.
    is_optional = best.role not in _ESSENTIAL
    is_sure = not is_optional or best.tells(KEY[best.role]) or _is_named_for(best.table, best.role)
    return best if best.complete and is_sure else None


def _best_pair(guesses: Mapping[int, _ByRole]) -> _ByIndex:
    """Room lists name occupants and staff lists name rooms. Of two that seem alike, one is the other."""
    pairs = (
        {one: guesses[one][Role.ROOMS], other: guesses[other][Role.ENTITIES]}
        for one, other in permutations(list(guesses)[:20], 2)
    )
    possible = (
        pair
        for pair in pairs
        for rooms, entities in [pair.values()]
        if rooms.complete and entities.complete and rooms.headers != entities.headers
        if not (rooms.objection or entities.objection)
    )
    return max(possible, key=lambda pair: sum(map(_merit, pair.values())), default={})


def _peers(rivals: _ByIndex, spare: _ByIndex, has_standards: bool) -> _ByIndex:
    """The best table for a role, and those that continue it. `spare` could only ever do that."""
    shown = {i: guess for i, guess in rivals.items() if HIDDEN not in guess.table.layout.notes} or rivals
    if not shown:
        return {}

    def is_measured(guess: ColumnGuess) -> bool:
        by_role = has_standards and guess.role is Role.ENTITIES and "role" in guess.columns
        return by_role or not guess.columns.keys().isdisjoint(AREAS)

    def makes_a_problem(guess: ColumnGuess) -> bool:
        """A list of contacts has names and no sizes. A summary by department has sizes and no people."""
        key = guess.get(KEY[guess.role])
        is_sure = key is None or key.names_people or guess.tells(KEY[guess.role])
        return is_measured(guess) and (is_sure or _is_named_for(guess.table, guess.role))

    best = max(
        shown.values(), key=lambda guess: (makes_a_problem(guess), _merit(guess), len(guess.table.rows))
    )

    def continues(guess: ColumnGuess) -> bool:
        is_alike = set(map(fold, guess.headers)) - {""} == set(map(fold, best.headers)) - {""}
        if guess.role is Role.ENTITIES and guess is not best:
            is_new = share_in_common(guess, best) <= SAME_PEOPLE
            if is_new and (is_alike or is_measured(guess) < is_measured(best)):
                return is_alike
            return adds_to(guess, best, is_favourite=guess in shown.values())
        if is_alike:
            return True
        if not guess.tells(KEY[guess.role]) or is_measured(guess) < is_measured(best):
            return False
        if guess.role is Role.ROOMS:
            return not (_overlap(guess, best) and any(each.says(_OF_A_PERSON) for each in guess.free))
        return True

    spare = {i: g for i, g in spare.items() if not g.objection and HIDDEN not in g.table.layout.notes}
    return {index: guess for index, guess in (shown | spare).items() if continues(guess)}


def _overlap(one: ColumnGuess, other: ColumnGuess) -> bool:
    """Whether the second table lists most of what the first does."""
    own, known = (
        {
            value
            for column in (KEY[guess.role], "name")
            if (each := guess.get(column))
            for value in each.distinct
        }
        for guess in (one, other)
    )
    return len(own & known) >= len(own) / 2


def _stand_in(role: Role, guesses: Mapping[int, _ByRole], chosen: Mapping[int, ColumnGuess]) -> _ByIndex:
    """A second-best table for a role that has none, so that its missing column can be asked for."""

    def could_be(index: int, guess: ColumnGuess) -> bool:
        if index in chosen:
            return False
        if role in _ESSENTIAL:
            # A file that holds nothing else was dropped for a reason.
            files = [each[role].table.file for each in guesses.values()]
            is_alone = files.count(guess.table.file) == 1 and bool(guess.columns)
            return is_alone or guess.complete or guess.tells(KEY[role]) or _is_named_for(guess.table, role)
        named = _is_named_for(guess.table, role) and (bool(guess.columns) or not guess.table.sheet)
        return named or (role is Role.CONSTRAINTS and (guess.tells("kind") or guess.tells("subject")))

    spare = {index: each[role] for index, each in guesses.items() if could_be(index, each[role])}
    best = max(spare, key=lambda index: (spare[index].complete, _merit(spare[index])), default=None)
    if best is None:
        return {}
    # A room list with no area must not pass for a staff list just because that role is asked about first.
    fits_better = any(
        _merit(other) > _merit(spare[best]) and all(guess.role is not other.role for guess in chosen.values())
        for other in guesses[best].values()
    )
    return {} if fits_better else {best: spare[best]}


def _successor(guesses: _ByRole, others: Iterable[Table]) -> ColumnGuess | None:
    """A newer file of the same name is what the older was, however little it says itself."""
    for other in others:
        guess = guesses.get(other.layout.role) if other.layout.role else None
        is_newer = guess and (guess.table.file, guess.table.sheet) == (other.file, other.sheet)
        if guess and is_newer and guess.columns:
            return guess
    return None


def _placed_by_name(table: Table, layout: Layout) -> Layout:
    """One sheet a floor or a building says which in its name."""
    place = place_named(table.name)
    if place is None or place in layout.columns:
        return layout
    notes = (*layout.notes, f"The {place} of these rooms is taken from the name '{table.name}'.")
    if place == "floor":
        return replace(layout, floor=table.name, notes=notes)
    return replace(layout, building=table.name, notes=notes)


def _passed_over(guesses: _ByRole, favourite: ColumnGuess | None, chosen: Iterable[ColumnGuess]) -> Layout:
    """The layout of a table that is not used, with what it resembles and why it is not taken for that."""
    layout, rules = Layout(header=_likely_header(guesses)), guesses[Role.CONSTRAINTS]
    if wrong := max((guess for guess in guesses.values() if guess.objection), key=_merit, default=None):
        note = f"It looks like {NOUNS[wrong.role]}, but {wrong.objection}."
        return Layout(header=wrong.header, resembles=wrong.role, notes=(note,))
    guess = favourite or max(guesses.values(), key=_merit)
    if not favourite and (
        _is_named_for(rules.table, rules.role) or rules.tells("kind") or _is_headed_rule(rules)
    ):
        guess = rules
    elif not favourite and guess.evidence < 3:
        return layout
    if favourite:
        rival = next(other for other in chosen if other.role is guess.role)
        reason = f"{rival.table.source} is read instead"
    elif missing := missing_columns(guess.role, guess.columns):
        reason = f"it has no '{missing[0]}' column"
    elif guess.role is Role.ENTITIES:
        reason = "it has no sizes, roles, teams or rooms"
    else:
        return layout
    return replace(layout, resembles=guess.role, notes=(f"It looks like {NOUNS[guess.role]}, but {reason}.",))


def _is_headed_rule(guess: ColumnGuess) -> bool:
    return any(each.says(r"^(constraint|rule|wish)(e?s)?\b") and each.sample for each in guess.profiles)


def _likely_header(guesses: _ByRole) -> int:
    best = max(guesses.values(), key=_merit)
    rows = best.table.rows
    widest = max(first_rows(best.table), key=lambda index: _filled(rows[index]), default=0)
    return best.header if best.columns and headers_at(rows, best.header) else widest


def _is_named_for(table: Table, role: Role) -> bool:
    return role in TABLE_NAMES and bool(TABLE_NAMES[role].search(words(table.name)))


def _is_constraint(row: Row) -> bool:
    kinds = [cell for cell in row if isinstance(cell, str) and kind_named(cell)]
    return bool(kinds) and _filled(row) > 1 and _known_headers(row) < max(2, _filled(row) * 0.6)


def _known_headers(row: Row, named: Mapping[str, str] = {}) -> int:
    given = set(map(fold, named.values()))
    return sum(
        fold(cell) in given or not KNOWN_HEADERS.isdisjoint(header_keys(cell))
        for cell in set(map(text, row))
        if cell and not cell[0].isdigit()
    )


def _filled(row: Row) -> int:
    return len(row) - row.count("")
