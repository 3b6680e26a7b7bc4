"""One entity or split team: where it is, where else it could be, and overruling the plan."""

import streamlit as st

from osa.analysis.figures import choice_got
from osa.analysis.loads import describe
from osa.model import Unit
from osa.planning.problem import Problem
from osa.session import Session
from osa.session.proposals import Proposal, next_best, some_of
from osa.session.work import Work
from osa.ui.changes import what_changed
from osa.ui.pins import pin_button
from osa.ui.plan import focus
from osa.ui.text import md, signed
from osa.ui.violations import sentences
from osa.ui.widgets import paged, room_name
from osa.wording.levels import level_cells
from osa.wording.naming import party_called
from osa.wording.parties import Party, by_room, placed, spread
from osa.wording.sentences import place
from osa.wording.words import listing

_TO, _WITH = "move-to", "swap-with"


def entity_panel(session: Session, work: Work, id: str) -> None:
    problem, whole = work.problem, focus.party(work.problem, id)
    with st.container(border=True, key="entity-panel", gap="xsmall"):
        focus.heading(whole.name if whole.is_split else party_called(work.problem, whole))
        st.caption(md(_facts(problem, whole)))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(_whereabouts(work, whole), width="stretch")
            pin_button(session, work, whole.ids, "")
        subjects = {id, *whole.ids, f"group: {whole.name}"}
        own = (v for v in work.score.violations if v.constraint.subject in subjects)
        for line in paged(sentences(work, own), "entity-violations-page", size=3):
            st.markdown(line)

        movers = _choose_movers(work, whole) if whole.is_split else whole
        here = work.plan.get(movers.first.id)
        room = st.selectbox(
            "Move to",
            [room.id for room in problem.open_rooms if room.id != here],
            index=None,
            format_func=lambda room: room_name(problem, room),
            placeholder="Move to a room",
            label_visibility="collapsed",
            filter_mode="contains",
            key=_TO + id,
            on_change=_propose,
            args=(id, _TO),
        )
        others = {
            focus.party_name(problem, part) + (f" in {there}" if part.is_split else ""): part
            for part, there in placed(problem, work.plan)
            if there not in (None, here) and part.row != id
        }
        other = st.selectbox(
            "Swap with",
            others,
            index=None,
            placeholder="or swap with as many others" if whole.is_split else "or swap with someone",
            label_visibility="collapsed",
            filter_mode="contains",
            disabled=here is None,
            key=_WITH + id,
            on_change=_propose,
            args=(id, _WITH),
        )
        if room:
            _proposal(session, id, Proposal.to_move(work, movers, room), "Move")
        elif other:
            _proposal(session, id, Proposal.to_swap(work, movers, others[other]), "Swap")
        else:
            _next_best(work, id, movers)


def _facts(problem: Problem, whole: Party) -> str:
    entity, unit = whole.first, problem.unit
    people = f"{whole.people:,g} people" if whole.people > 1 and unit is not Unit.DESKS else ""
    group = " / ".join(filter(None, level_cells(problem, whole).values()))
    days = f"in on {' '.join(entity.days)}" if entity.days else ""
    return " · ".join(filter(None, (entity.role, group, people, unit.show(whole.size), days)))


def _whereabouts(work: Work, whole: Party) -> str:
    problem, rooms = work.problem, list(by_room(whole, work.plan))
    today = problem.today.get(whole.first.id)
    was = f" Today in {md(place(problem, today))}." if today and rooms != [today] else ""
    if whole.is_split:
        return f"**{md(spread(whole, work.plan).removeprefix(f'{whole.name}: '))}**.{was}"
    if rooms[0] is None:
        return "Has no room yet."
    got = choice_got(problem, work.plan, whole.row)
    return f"In **{md(place(problem, rooms[0]))}**{got and f': {got}'}.{was}"


def _choose_movers(work: Work, whole: Party) -> Party:
    """So many of a split team, from one of its rooms."""
    parts = {room or "": part for room, part in by_room(whole, work.plan).items()}
    with st.container(horizontal=True, wrap=False):
        left, right = st.container(width=110), st.container()
    key = focus.FROM + whole.row
    if st.session_state.get(key) not in parts:
        st.session_state[key] = next(iter(parts))
    origin = right.selectbox("From", parts, format_func=lambda room: room or "no room", key=key)
    most = len(parts[origin].members)
    count = left.number_input("How many", 1, most, most, key=f"move-count-{whole.row}-{origin}-{most}")
    return some_of(work, parts[origin], count)


def _propose(id: str, which: str | None, value: str | None = None) -> None:
    """One proposal at a time: a room or a swap or, with no `which`, neither."""
    for key in {_TO, _WITH} - {which}:
        st.session_state[key + id] = None
    if which and value:
        st.session_state[which + id] = value


def _next_best(work: Work, id: str, movers: Party) -> None:
    problem, options = work.problem, next_best(work, movers)
    if len(movers.members) > 1 and not options:
        st.caption("The likeliest rooms cannot take so many. Try fewer, or a swap.")
    if options:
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


def _proposal(session: Session, id: str, proposal: Proposal, verb: str) -> None:
    """What the edit would cost and break."""
    if any(move.party.is_split for move in proposal.going):
        st.markdown(md(listing([f"{move.who} to {move.destination}" for move in proposal.going])) + ".")
    st.markdown(f"This changes the penalty by **{signed(proposal.change.cost)}**.")
    if proposal.breaks_hard:
        st.error("It breaks a hard constraint, so the plan would not be valid.")
    for load in proposal.overfull:
        told = f"{load.room.id} would have {describe(proposal.problem, load)}"
        st.markdown(f":red-badge[over-full] {md(told)}.")
    what_changed(proposal.problem, proposal.change, with_moves=False)

    def apply() -> None:
        if session.seating.make(proposal, pin=st.session_state["pin-edit"]):
            _propose(id, None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(verb, type="primary", on_click=apply)
        st.button("Cancel", on_click=_propose, args=(id, None))
        st.checkbox("and pin", True, key="pin-edit", help="Later solves keep pinned entities where they are.")
