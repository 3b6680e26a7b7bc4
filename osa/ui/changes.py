"""What differs between two plans, in sentences."""

from collections.abc import Sequence

import streamlit as st

from osa.analysis.changes import Change
from osa.analysis.moves import PartyMove
from osa.analysis.outcomes import grouped
from osa.planning.problem import Problem
from osa.planning.scorer import Violation
from osa.rules.kinds import kind_of
from osa.ui.text import bullets
from osa.wording.sentences import place
from osa.wording.words import counted, headcount

_MOST = 200


def what_changed(
    problem: Problem, change: Change, *, with_moves: bool = True, since: str = "the previous plan"
) -> None:
    """Short lists stand open, long ones are a click away. `since` names the earlier plan, in Markdown."""
    # Moves have a list of their own.
    broken, mended = (
        _rules(
            problem,
            [v for v in side if v.hard or not (with_moves and kind_of(v.constraint.kind).counts_moves)],
        )
        for side in (change.broken, change.mended)
    )
    sections = {
        f":red[:material/close:] Newly broken, or worse: {counted(len(broken), 'rule')}": broken,
        f":green[:material/check:] Mended, or better: {counted(len(mended), 'rule')}": mended,
    }
    if with_moves:
        going = change.move_list(problem)
        newcomers = headcount(sum(way.party.people for way in going.newcomers))
        for title, ways in (
            (f":material/move_item: Who moves from {since}: {headcount(going.people)}", going.movers),
            (f":material/person_add: Newly placed: {newcomers}", going.newcomers),
        ):
            sections[title] = [_move(problem, way) for way in ways]
    for title, lines in sections.items():
        if lines:
            with st.expander(title, expanded=len(lines) <= 5, type="compact"):
                st.markdown(bullets(lines, _MOST))
    if not any(sections.values()):
        st.caption(f"Nobody moves from {since}." if with_moves else "No rule is broken or mended by it.")


def _rules(problem: Problem, violations: Sequence[Violation]) -> list[str]:
    return [group.text for group in grouped(problem, [violation.constraint for violation in violations])]


def _move(problem: Problem, move: PartyMove) -> str:
    origin = f"from {place(problem, move.origin)} " if move.origin else ""
    return f"{move.who}: {origin}to {place(problem, move.destination)}"
