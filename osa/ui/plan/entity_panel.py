"""One entity: where it is, where else it could be, and overruling the plan."""

import streamlit as st

from osa.domain.changes import compare, moves
from osa.domain.edits import moved, next_best_rooms, swapped
from osa.domain.model import Plan
from osa.domain.result import Result, Status
from osa.domain.wording import listing, place
from osa.store import Attempt
from osa.ui.changes import what_changed
from osa.ui.controller import Controller
from osa.ui.pins import pin_button, pinned, unpinned
from osa.ui.plan import focus
from osa.ui.scored_work import ScoredWork
from osa.ui.text import md, signed
from osa.ui.violations import sentence
from osa.ui.widgets import entity_name, paged, room_name

_TO, _WITH = "move-to", "swap-with"


def entity_panel(controller: Controller, work: ScoredWork, id: str) -> None:
    problem, entity = work.problem, work.problem.entity[id]
    with st.container(border=True, key="entity-panel", gap="xsmall"):
        focus.heading(entity.label)
        st.caption(md(" · ".join(filter(None, (entity.role, entity.group, problem.unit.show(entity.size))))))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(_whereabouts(work, id), width="stretch")
            pin_button(controller, work, [id], "")
        own = [v for v in work.score.violations if v.constraint.subject == id]
        for violation in paged(own, "entity-violations-page", size=3):
            st.markdown(sentence(work, violation))

        room = st.selectbox(
            "Move to",
            [room.id for room in problem.open_rooms if room.id != work.plan.get(id)],
            index=None,
            format_func=lambda room: room_name(problem, room),
            placeholder="Move to a room",
            label_visibility="collapsed",
            filter_mode="contains",
            key=_TO + id,
            on_change=_propose,
            args=(id, _TO),
        )
        other = st.selectbox(
            "Swap with",
            [e for e, room in work.plan.items() if room != work.plan.get(id)],
            index=None,
            format_func=lambda other: entity_name(problem, other),
            placeholder="or swap with someone",
            label_visibility="collapsed",
            filter_mode="contains",
            disabled=id not in work.plan,
            key=_WITH + id,
            on_change=_propose,
            args=(id, _WITH),
        )
        if room:
            _proposal(controller, work, id, moved(work.plan, id, room), "Move")
        elif other:
            _proposal(controller, work, id, swapped(work.plan, id, other), "Swap")
        else:
            _next_best(work, id)


def _whereabouts(work: ScoredWork, id: str) -> str:
    problem, room = work.problem, work.plan.get(id)
    if room is None:
        return "Has no room yet."
    today = problem.today.get(id, room)
    was = f" Today in {md(place(problem, today))}." if today != room else ""
    return f"In **{md(place(problem, room))}**.{was}"


def _propose(id: str, which: str | None, value: str | None = None) -> None:
    """One proposal at a time: a room or a swap or, with no `which`, neither."""
    for key in {_TO, _WITH} - {which}:
        st.session_state[key + id] = None
    if which and value:
        st.session_state[which + id] = value


def _next_best(work: ScoredWork, id: str) -> None:
    problem = unpinned(work.settings, [id]).apply(work.filed) if id in work.settings.pins else work.problem
    if options := next_best_rooms(problem, work.plan, id):
        st.markdown("**Next best rooms**, with the change in penalty")
    for option in options:
        cost = ":red-badge[breaks a hard constraint]" if option.breaks_hard else ""
        st.button(
            f":gray-badge[{signed(option.cost)}] {md(place(problem, option.room))} {cost}",
            key=f"next-best-{option.room}",
            type="tertiary",
            on_click=_propose,
            args=(id, _TO, option.room),
        )


def _proposal(controller: Controller, work: ScoredWork, id: str, plan: Plan, verb: str) -> None:
    """What the edit would cost and break. The pins of those who move go with them, or are lifted."""
    places = {move.entity: move.destination for move in moves(work.plan, plan)}
    free = unpinned(work.settings, places)
    problem = work.problem if free == work.settings else free.apply(work.filed)
    change = compare(problem, work.plan, plan)
    st.markdown(f"This changes the penalty by **{signed(change.cost)}**.")
    if any(violation.hard for violation in change.broken):
        st.error("It breaks a hard constraint, so the plan would not be valid.")
    what_changed(problem, change, with_moves=False)

    def apply() -> None:
        settings = pinned(free, places) if st.session_state["pin-edit"] else free
        attempt = Attempt(work.snapshot.dataset, settings, Result(Status.FEASIBLE, plan), by_hand=True)
        if controller.adopt(attempt, f"Moved {listing([problem.entity[e].label for e in places])} by hand"):
            _propose(id, None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(verb, type="primary", on_click=apply)
        st.button("Cancel", on_click=_propose, args=(id, None))
        st.checkbox("and pin", True, key="pin-edit", help="Later solves keep pinned entities where they are.")
