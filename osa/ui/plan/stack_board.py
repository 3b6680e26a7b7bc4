"""The stack plan in which teams are dragged between floors. `stack_board.js` draws it."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import streamlit as st

from osa.charts.groups import branch_label, legend_entries, level_colours
from osa.charts.order import floor_title
from osa.charts.stack import axis_title
from osa.charts.stack_bars import Bar, stack_bars, stacked_floors
from osa.charts.style import BLACK, palette
from osa.model import Floor
from osa.session import Session
from osa.session.restacking import Block, Restacking
from osa.session.work import Work
from osa.ui.components import component_beside
from osa.ui.text import signed
from osa.ui.widgets import is_dark

_KEY, _AIM, _PIN = "stack", "stack-aim", "stack-pin"
_MOST_LINES = 7


def stack_board(
    session: Session, work: Work, floors: Sequence[Floor], level: int, found: Sequence[str]
) -> None:
    """`found` are the entities to point out. The last bar of each floor is the one to drag in."""
    problem, shown = work.problem, stacked_floors(work.problem, floors)
    plans = {"Today": problem.today, "Plan": work.plan if work.planned else {}}
    plans = {label: plan for label, plan in plans.items() if plan}
    bars = stack_bars(problem, plans, shown, level)
    paths, colours = problem.organisation.paths, level_colours(problem, level)
    # A gesture is of the picture that it was made in, and counts for nothing in any other.
    picture = str(hash(repr((work.plan, paths, shown, level, work.settings))))

    def asked(aim: Mapping[str, Any] | None) -> Restacking | None:
        if not aim or aim["picture"] != picture:
            return None
        block, onto = (Block(shown[floor], name) for floor, name in (aim["block"], aim["onto"]))
        return Restacking(work, level, block, onto)

    def take_aim() -> None:
        st.session_state[_AIM] = st.session_state[_KEY].get("aim")

    def drop() -> None:
        # It is the aim too, so that the picture can say why a drop is refused.
        aim = st.session_state[_AIM] = st.session_state[_KEY].get("drop")
        if (move := asked(aim)) and move.proposal:
            session.seating.make(move.proposal, pin=st.session_state[_PIN], step=f"Moved {move.deed}")

    def drawn(bar: Bar) -> dict[str, Any]:
        unit, plan = problem.unit, plans[bar.plan]
        here = (id for id in found if id in plan and problem.room[plan[id]].storey == bar.floor)
        marked = {paths[id][level] for id in here}
        return {
            "floor": shown.index(bar.floor),
            "title": floor_title(bar.floor, 40) + ("" if bar.available else " (closed)"),
            "plan": bar.plan if len(plans) > 1 else "",
            "isLive": bar.plan == list(plans)[-1],
            "isOver": bar.is_over,
            "available": bar.available,
            "length": bar.length,
            "total": f"{unit.of(bar.used):,.0f} of {unit.of(bar.available):,.0f}",
            "blocks": [
                {
                    "name": name,
                    "label": branch_label(problem, level, name),
                    "size": size,
                    "amount": f"{unit.of(size):,.0f}",
                    "hint": unit.show(size),
                    "colour": colours[name],
                    "isFound": name in marked,
                }
                for name, size in bar.areas.items()
            ],
        }

    aim = st.session_state.get(_AIM)
    move, can_drag = asked(aim), len(shown) > 1 and bool(problem.organisation.branches[level])
    component_beside(__file__)(
        key=_KEY,
        data={
            "drawing": {
                "picture": picture,
                "bars": list(map(drawn, bars)),
                "legend": list(
                    legend_entries(problem, level, {n for bar in bars for n in bar.areas}).items()
                ),
                "measure": axis_title(problem),
                "word": problem.organisation.words[level].lower(),
                "canDrag": can_drag,
                "colours": asdict(palette(is_dark())) | {"black": BLACK},
            },
            "answer": move and {"aim": aim, **_foreseen(move)},
        },
        on_aim_change=take_aim,
        on_drop_change=drop,
    )
    if can_drag:
        st.checkbox("Pin those who move", True, key=_PIN, help="Later solves keep them where they are.")


def _foreseen(move: Restacking) -> dict[str, Any]:
    if (proposal := move.proposal) is None:
        return {"verdict": "refused", "title": move.deed, "lines": move.shortfalls}
    harms, cost = move.harms, f"The penalty changes by {signed(proposal.change.cost)}."
    lines = [*(harms or ["No rule is broken by it."]), *move.gains]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES - 1 :] = [f"and {len(lines) - _MOST_LINES + 1} more"]
    return {
        "verdict": "invalid" if proposal.breaks_hard else "fits",
        "title": move.deed,
        "lines": [f"{move.upshot} {cost}", *lines],
    }
