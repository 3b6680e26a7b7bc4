"""What stands between the files and a plan, each with the control that settles it."""

from dataclasses import replace

import streamlit as st

from osa.files import Fault
from osa.files.building.reading import NEEDS_SIZE
from osa.files.faults import by_sort
from osa.files.faulty_rows import few_faulty_rows, misread_tables
from osa.files.guessing.choices import answered
from osa.files.naming import column_called
from osa.files.questions import Question, questions
from osa.files.table import Role
from osa.files.unused import Part, desk_columns
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER
from osa.session import Session
from osa.ui.data.by_hand import is_open, take_in_hand, what_a_row_is
from osa.ui.text import bullets, md
from osa.ui.widgets import on_click, table
from osa.wording.words import counted

_USUAL_SIZE = {Unit.SQUARE_METRES: 8.0, Unit.SQUARE_FEET: 85.0}
_WANTED = {
    Role.ROOMS: "**your room list**, with each room's desks or area",
    Role.ENTITIES: "**your staff list**, with a row for each person or team",
}
_MOST_BUTTONS, _LISTED = 6, 5


def what_is_unsettled(session: Session) -> None:
    dataset = session.dataset
    asked = [(index, each) for index, source in enumerate(dataset.tables) for each in questions(source)]
    for index, question in asked:
        if not is_open(session, index):
            _question(session, index, question)
    # A column that is in question may be the sizes.
    if dataset.reading.needs_size and not asked:
        _size(session)
    covered = {question.fault for _, question in asked}
    faults = [f for f in dataset.reading.faults if f not in covered and f.message != NEEDS_SIZE]
    present = {role for source in dataset.tables for role in source.layout.gives}
    if absent := [wanted for role, wanted in _WANTED.items() if role not in present]:
        is_here = any(each.part is Part.TABLE for each in dataset.unused)
        other_way = " Or say below what the rows of your files are." if is_here else ""
        st.info(f"Now add {', and '.join(absent)}.{other_way}", icon=":material/upload_file:")
        faults = [fault for fault in faults if fault.file]
    _faults(session, faults)


def better_reading(session: Session) -> None:
    """Work from an earlier release keeps the problem that it posed, until the planner says otherwise."""
    if not (changes := session.data.better_reading()):
        return
    with st.container(border=True, gap="xsmall", key="better-reading"):
        st.markdown(
            "**OSA can now read these files better.** This work is as you saved it with an earlier version. "
            f"Reading the files again would change this:\n{bullets(list(changes))}"
        )
        with st.container(horizontal=True):
            st.button(
                "Read them again", icon=":material/refresh:", on_click=on_click(session.data.read_again)
            )
            st.button("Keep it as it is", type="tertiary", on_click=on_click(session.data.keep_reading))


def _question(session: Session, index: int, question: Question) -> None:
    source, column = session.dataset.tables[index], question.column
    called = column_called(source.layout.role, column)
    with st.container(border=True, gap="xsmall", key=f"question-{index}-{column}"):
        if column in source.layout.doubts:
            st.markdown(f"**Which column of {md(source.source)} is the {called}?**")
            _candidates(session, index, question)
            return
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**{md(source.source)}.** {md(question.fault.message)}", width="stretch")
            what_a_row_is(session, index, f"asked-role-{column}", is_alone=True)
            st.button(
                "Read it by hand",
                key=f"by-hand-{index}-{column}",
                on_click=on_click(take_in_hand, session, index),
            )
        if not question.candidates:
            st.write("Add one to the file and drop it again, or add it in its tab below.")
            return
        st.write(f"Which column is the {called}?")
        _candidates(session, index, question)
        if column == "area" and source.layout.role is Role.ROOMS:
            st.write("Or which is the number of desks?")
            _candidates(session, index, replace(question, column="seats"))


def _candidates(session: Session, index: int, question: Question) -> None:
    source, key = session.dataset.tables[index], f"answer-{index}-{question.column}"

    def answer(place: int | None) -> None:
        session.data.read_as(index, answered(source, question.column, place))

    with st.container(horizontal=True, vertical_alignment="center"):
        if len(question.candidates) > _MOST_BUTTONS:
            st.selectbox(
                f"The {column_called(source.layout.role, question.column)}",
                question.candidates,
                index=None,
                format_func=str,
                placeholder="Choose a column",
                label_visibility="collapsed",
                key=key,
                on_change=lambda: answer(st.session_state[key].place),
            )
        else:
            for place, header, values in question.candidates:
                label = f"**{md(header)}** · {md(', '.join(values))}"
                st.button(label, key=f"{key}-{place}", on_click=on_click(answer, place))
        if question.is_optional:
            st.button("None of them", type="tertiary", key=f"{key}-none", on_click=on_click(answer, None))


def _size(session: Session) -> None:
    dataset = session.dataset
    unit, reading = dataset.area_unit, dataset.reading

    def save() -> None:
        session.data.set_size(st.session_state["size"])

    offers = {index: found for index, each in enumerate(dataset.tables) if (found := desk_columns(each))}
    for index, candidates in offers.items():
        with st.container(border=True, gap="xsmall", key=f"question-{index}-seats"):
            st.markdown(f"**Is a column of {md(dataset.tables[index].source)} the number of desks?**")
            _candidates(session, index, Question("seats", tuple(candidates), False, Fault(NEEDS_SIZE)))
    with st.form("size-question"):
        if offers:
            st.markdown("**If not, how much area does a person need?**")
        else:
            st.markdown("**How much area does a person need?** No sizes or desks were found in your files.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            label, usual = f"Area for a person, in {unit}", _USUAL_SIZE[unit]
            st.number_input(label, 0.1, LARGEST_NUMBER, usual, step=0.5, format="%g", key="size", width=220)
            st.form_submit_button("Use this", type="primary", on_click=save)
        if people := sum(entity.people for entity in reading.entities):
            each = sum(room.area for room in reading.rooms if room.available) / people
            st.caption(f"Shared out evenly, the rooms would give everyone {unit.of(each):,.1f} {unit}.")


def _faults(session: Session, found: list[Fault]) -> None:
    told = by_sort(found)
    lines = bullets(list(map(str, told)), most=_LISTED)
    if not any(fault.file for fault in found):
        if found:
            st.warning(lines, icon=":material/upload_file:")
        return
    dataset = session.dataset
    misread, few = misread_tables(dataset), sum(map(len, few_faulty_rows(dataset).values()))
    advice = "Mend the cells in the tabs below, or upload a newer file."
    if misread and len(told) < len(found):
        advice = "So many alike may mean that a column is taken for the wrong thing."
    st.error(f"**{counted(len(told), 'problem')}.** {advice}\n{lines}", icon=":material/error:")
    with st.container(horizontal=True):
        if few:
            leave_out = on_click(session.data.leave_out_faulty)
            st.button(
                "Leave out this row" if few == 1 else f"Leave out these {few:,} rows", on_click=leave_out
            )
        for index in misread:
            change = on_click(take_in_hand, session, index)
            st.button(
                f"Change how {md(dataset.tables[index].name)} is read", key=f"reread-{index}", on_click=change
            )
    if len(found) > min(len(told), _LISTED):
        with st.expander("Every row with a problem", type="compact"):
            table({"Table": f.source, "Row": f.row, "Column": f.column, "Problem": f.message} for f in found)
