"""One entity or split team: where it is, where else it could be, and overruling the plan."""

import streamlit as st

from osa.analysis.changes import Change, compare
from osa.analysis.edits import Option, next_best_rooms
from osa.analysis.figures import choice_got, is_overfull
from osa.analysis.loads import describe, load_of
from osa.analysis.moves import MoveList, moves
from osa.model import Plan, Unit
from osa.planning.problem import Problem
from osa.planning.result import Result, Status
from osa.session import Session
from osa.session.work import Work
from osa.store import Attempt
from osa.ui.changes import what_changed
from osa.ui.pins import pin_button, pinned, unpinned
from osa.ui.plan import focus
from osa.ui.text import md, signed
from osa.ui.violations import sentence
from osa.ui.widgets import paged, room_name
from osa.wording.parties import Party, by_room, placed, spread
from osa.wording.sentences import place
from osa.wording.words import listing

_TO, _WITH = "move-to", "swap-with"


def entity_panel(session: Session, work: Work, id: str) -> None:
    problem, whole = work.problem, focus.party(work.problem, id)
    with st.container(border=True, key="entity-panel", gap="xsmall"):
        focus.heading(whole.name)
        st.caption(md(_facts(problem, whole)))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(_whereabouts(work, whole), width="stretch")
            pin_button(session, work, whole.ids, "")
        subjects = {id, *whole.ids, f"group: {whole.name}"}
        own = [sentence(work, v) for v in work.score.violations if v.constraint.subject in subjects]
        for line in paged(list(dict.fromkeys(own)), "entity-violations-page", size=3):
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
            _proposal(session, work, id, _moved(work.plan, movers, room), "Move")
        elif other:
            _proposal(session, work, id, _swapped(work, movers, others[other]), "Swap")
        else:
            _next_best(work, id, movers)


def _facts(problem: Problem, whole: Party) -> str:
    entity, unit = whole.first, problem.unit
    people = f"{whole.people:,g} people" if whole.people > 1 and unit is not Unit.DESKS else ""
    group = entity.group if entity.group != whole.name else ""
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
    return _some(work, parts[origin], count)


def _some(work: Work, part: Party, count: int) -> Party:
    """Pinned members are the last to be taken."""
    return Party(tuple(sorted(part.members, key=lambda member: member.id in work.settings.pins)[:count]))


def _moved(plan: Plan, movers: Party, room: str) -> Plan:
    return {**plan, **dict.fromkeys(movers.ids, room)}


def _swapped(work: Work, movers: Party, others: Party) -> Plan:
    """From a split team, as many come back as there are people going."""
    if others.is_split:
        others = _some(work, others, max(1, round(movers.people)))
    here, there = work.plan[movers.first.id], work.plan[others.first.id]
    return _moved(_moved(work.plan, movers, there), others, here)


def _propose(id: str, which: str | None, value: str | None = None) -> None:
    """One proposal at a time: a room or a swap or, with no `which`, neither."""
    for key in {_TO, _WITH} - {which}:
        st.session_state[key + id] = None
    if which and value:
        st.session_state[which + id] = value


def _next_best(work: Work, id: str, movers: Party) -> None:
    free = unpinned(work.settings, movers.ids)
    problem = work.problem if free == work.settings else free.apply(work.stated)
    options = next_best_rooms(problem, work.plan, movers.first.id)
    if len(movers.members) > 1:  # The rooms that suit one of them best, priced for all.
        changes = {o.room: compare(problem, work.plan, _moved(work.plan, movers, o.room)) for o in options}
        fitting = (Option(room, c.cost, False) for room, c in changes.items() if not _breaks_hard(c))
        options = sorted(fitting, key=lambda option: option.cost)
        if not options:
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


def _breaks_hard(change: Change) -> bool:
    return any(violation.hard for violation in change.broken)


def _proposal(session: Session, work: Work, id: str, plan: Plan, verb: str) -> None:
    """What the edit would cost and break. The pins of those who move go with them, or are lifted."""
    places = {move.entity: move.destination for move in moves(work.plan, plan)}
    free = unpinned(work.settings, places)
    problem = work.problem if free == work.settings else free.apply(work.stated)
    change = compare(problem, work.plan, plan)
    going = MoveList(problem, work.plan, plan).lines
    if any(move.party.is_split for move in going):
        st.markdown(md(listing([f"{party.label} to {to}" for party, _, to, _ in going])) + ".")
    st.markdown(f"This changes the penalty by **{signed(change.cost)}**.")
    if _breaks_hard(change):
        st.error("It breaks a hard constraint, so the plan would not be valid.")
    for room in dict.fromkeys(places.values()):
        if is_overfull(problem, change.after, room):
            load = describe(problem, load_of(problem, problem.room[room], change.after.occupants[room]))
            st.markdown(f":red-badge[over-full] {md(f'{room} would have {load}')}.")
    what_changed(problem, change, with_moves=False)

    def apply() -> None:
        settings = pinned(free, places) if st.session_state["pin-edit"] else free
        attempt = Attempt(work.snapshot.dataset, settings, Result(Status.FEASIBLE, plan), by_hand=True)
        if session.adopt(attempt, f"Moved {listing([move.who for move in going])} by hand"):
            _propose(id, None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(verb, type="primary", on_click=apply)
        st.button("Cancel", on_click=_propose, args=(id, None))
        st.checkbox("and pin", True, key="pin-edit", help="Later solves keep pinned entities where they are.")
