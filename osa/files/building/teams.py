"""Tables of teams beside a list of people, such as a policy or a forecast: more columns for their members."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from osa.files.building.records import Findings, Record
from osa.files.building.roster import Person
from osa.files.values import fold
from osa.wording.words import counted, listing


def lend_columns(teams: Sequence[Record], people: Sequence[Person], findings: Findings) -> None:
    """Give each person the cells of their team's row, but for those that they have of their own."""
    own = [{header: fold(cell) for header, cell in p.by_header().items()} for p in people] if teams else []
    tables = [[row for row in rows if row.has("team")] for _, rows in groupby(teams, lambda r: id(r.table))]
    for rows in reversed(tables):  # Where two have the same column, the newer has the say.
        _lend(rows, people, own, findings)


def _lend(
    teams: Sequence[Record], people: Sequence[Person], own: Sequence[dict[str, str]], findings: Findings
) -> None:
    named: dict[str, list[Record]] = {}
    for team in teams:
        named.setdefault(fold(team.peek("team")), []).append(team)
    # They may be departments or divisions, so the column to go by is the one that names most of them.
    naming = Counter(
        header for header, cell in {pair for cells in own for pair in cells.items()} if cell in named
    )
    header = max(sorted(naming), key=naming.__getitem__, default="")
    used, members = set(), 0
    unsure: dict[int, Record] = {}
    for person, cells in zip(people, own, strict=True):
        rows = named.get(cells.get(header, ""), [])
        if len(rows) > 1:  # Two departments may each have a team called Support.
            rows = [row for row in rows if _agrees(row, cells)] or rows
        if len(rows) == 1:
            person.take(rows[0], [c for c in rows[0].cells if c != "team" and not person.has(c)])
            used.add(rows[0].row)
            members += 1
        else:
            unsure |= {row.row: row for row in rows}
    if members:
        whom = counted(members, "person", "people")
        findings.notes.append(
            f"{teams[0].table.source}: Its columns are added to {whom}, by their '{header}'."
        )
    findings.note_rows(list(unsure.values()), "Not used, since nothing tells these rows of one team apart.")
    idle = [team for team in teams if team.row not in used and team.row not in unsure]
    names = listing([f"'{team.peek('team')}'" for team in idle], "or")
    findings.note_rows(idle, f"Not used, since nobody is in {names}.")


def _agrees(team: Record, cells: dict[str, str]) -> bool:
    return all(cells.get(header, fold(cell)) == fold(cell) for header, cell in team.by_header().items())
