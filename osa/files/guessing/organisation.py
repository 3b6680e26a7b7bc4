"""The levels of the organisation, told apart by how they nest."""

from collections import Counter
from dataclasses import replace

from osa.files.guessing.profiles import Profile, profiles
from osa.files.table import Role, Table
from osa.files.vocabulary import COLUMNS, KNOWN_HEADERS, header_keys

_SAYS_LEVEL = r"\b(division|department|directorate|faculty|school|function|tribe|org\w*|business|sector)\b"
_SAYS_OTHER = (
    r"\b(status|location|city|country|site|floor|building|office|zone|days?|manager|head|lead\w*|director"
    r"|code|id)\b"
)


def with_levels(table: Table) -> Table:
    layout = table.layout
    if layout.group is None or layout.group >= table.width:
        return table
    columns = profiles(table, layout.header)
    levels = [columns[layout.group]]
    spare = [each for each in columns if each.place not in layout.columns.values() and each.is_worded]
    for each in sorted(spare, key=lambda each: (-len(each.distinct), -each.place)):
        if each.header and each.fill >= 0.8 * levels[-1].fill and _encloses(each, levels[0]):
            levels.insert(0, each)
    return table.laid_out(replace(layout, levels=tuple(each.place for each in levels)))


def says_team(column: Profile) -> bool:
    is_known = COLUMNS[Role.ENTITIES]["group"].rank(column.header) is not None
    return is_known or (column.says(_SAYS_LEVEL) and not column.says(_SAYS_OTHER))


def _encloses(outer: Profile, inner: Profile) -> bool:
    if not 1 < len(outer.distinct) < len(inner.distinct):
        return False
    pairs = {pair for pair in zip(inner.values, outer.values, strict=True) if all(pair)}
    if says_team(outer):  # Two departments may each have a team called Support.
        return len(pairs) <= 1.25 * len(inner.distinct)
    # Under any other header the cells must make the whole case, which a few rows or a flag cannot.
    is_other = outer.says(_SAYS_OTHER) or not KNOWN_HEADERS.isdisjoint(header_keys(outer.header))
    is_flag = max(Counter(outer.values).values()) > 0.8 * len(outer.values)
    has_repeats = sum(map(bool, inner.values)) >= 2 * len(inner.distinct)
    return len(pairs) <= len(inner.distinct) and has_repeats and not (is_other or is_flag)
