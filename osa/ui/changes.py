"""What differs between two plans, in sentences."""

from collections.abc import Sequence

import streamlit as st

from osa.domain.changes import Change, Move
from osa.domain.problem import Problem
from osa.domain.scorer import Violation
from osa.domain.wording import place, wish
from osa.ui.text import bullets

_MOST = 200


def what_changed(problem: Problem, change: Change, *, with_moves: bool = True) -> None:
    """Short lists stand open, and long ones are a click away."""
    sections = {
        ":red[:material/close:] Newly violated": _wishes(problem, change.broken),
        ":green[:material/check:] Mended": _wishes(problem, change.mended),
        ":material/move_item: Who moves": [_move(problem, move) for move in change.moves if with_moves],
    }
    for title, lines in sections.items():
        if lines:
            with st.expander(f"{title}: {len(lines):,}", expanded=len(lines) <= 5, type="compact"):
                st.markdown(bullets(lines, _MOST))
    if not any(sections.values()):
        st.caption("Nobody moves." if with_moves else "No constraint is broken or mended by it.")


def _wishes(problem: Problem, violations: Sequence[Violation]) -> list[str]:
    return [wish(problem, v.constraint) + (" (hard)" if v.hard else "") for v in violations]


def _move(problem: Problem, move: Move) -> str:
    origin = f"from {place(problem, move.origin)} " if move.origin else ""
    return f"{problem.entity[move.entity].label}: {origin}to {place(problem, move.destination)}"
