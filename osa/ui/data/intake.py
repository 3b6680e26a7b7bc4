"""The ways in: files, samples and the template."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

import streamlit as st

from osa.files import SAMPLES, Dataset, InputError, load, template, turnover
from osa.files.building.reading import Reading
from osa.planning.settings import Settings
from osa.rules.kinds import kind_of
from osa.session import Session
from osa.ui import navigation
from osa.ui.data.suggested import complete
from osa.ui.text import bullets, md
from osa.ui.widgets import table
from osa.wording.words import listing

_ROUND, _RECEIPT = "upload-round", "upload-receipt"


@dataclass(frozen=True)
class _Receipt:
    """What became of an upload. It is shown for as long as the data stays as the upload left it."""

    dataset: str
    refused: bool
    lines: list[str]
    staff: list[dict[str, str]] = field(default_factory=list)
    """A row for each who joined, left or changed team."""


def welcome(session: Session) -> None:
    st.title("Who goes in which room?", anchor=False)
    st.write("Give OSA your room list and your staff list. It finds a plan, and says how good it is.")
    own, samples = st.columns((1, 1), gap="large")
    with own:
        st.subheader("Use your own files", anchor=False)
        uploader(session, "Drop them here as they are: Excel, OpenDocument or CSV, one file or several")
        receipt(session)
        st.markdown(
            "| File | It needs | It may have |\n|---|---|---|\n"
            "| **Rooms** | room, desks or area | floor, building, type, cost |\n"
            "| **People** or teams | name | team, role, head count, room today, days in |\n"
            "| **Rules**, or OSA suggests some | kind, subject | target, hard or soft, weight |"
        )
        st.caption(
            "Your own headers, titles and totals are fine. Add floor drawings to see the plan on them: DXF, "
            "IFC, IMDF, GeoJSON, SVG, PDF or a picture. A workbook exported from OSA restores its plan."
        )
        template_button()
    with samples:
        st.subheader("Or see a plan in one click", anchor=False)
        sample_buttons(session)


def uploader(session: Session, label: str) -> None:
    # A new key empties the widget, so that each drop is read once.
    key = f"upload-{st.session_state.setdefault(_ROUND, 0)}"

    def take() -> None:
        st.session_state[_ROUND] += 1
        if files := [(file.name, file.getvalue()) for file in st.session_state[key]]:
            with session.reporting():
                _take(session, files)

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take)


def receipt(session: Session) -> None:
    last: _Receipt | None = st.session_state.get(_RECEIPT)
    if last is None or last.dataset != session.snapshot.dataset or not last.lines:
        return
    if last.refused:
        st.error(f"**Nothing was loaded.**\n{bullets(last.lines)}", icon=":material/error:")
        return
    said = bullets(last.lines, most=12) if len(last.lines) > 1 else md(last.lines[0])
    st.info(said, icon=":material/sync:")
    if last.staff:
        with st.expander("Who joined, left and changed team", type="compact"):
            table(last.staff)


def sample_buttons(session: Session) -> None:
    for index, sample in enumerate(SAMPLES.values()):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            look: Literal["primary", "secondary"] = "secondary" if index else "primary"
            if st.button(sample.title, icon=":material/play_arrow:", type=look, width=215):
                if session.start_afresh(sample.load().dataset, name=sample.title) and session.solve():
                    st.switch_page(navigation.PLAN)
                st.rerun()
            st.markdown(sample.description, width="stretch")


def template_button() -> None:
    st.download_button(
        "Download a template",
        template,
        "template.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/download:",
        on_click="ignore",
    )


def _take(session: Session, files: list[tuple[str, bytes]]) -> None:
    try:
        loaded = load(files, onto=session.dataset, recall=session.store.recall)
    except InputError as error:
        st.session_state[_RECEIPT] = _Receipt(session.snapshot.dataset, True, list(map(str, error.faults)))
        return
    name, lines = listing([name for name, _ in files], most=3), list(loaded.changes)
    before, dataset, staff = session.dataset, loaded.dataset, []
    if loaded.is_new:
        if loaded.plan:
            lines.append("The data, the settings and the plan are restored.")
        elif before:
            lines.append("These files replace all the data and settings. Undo brings the old ones back.")
        is_export = loaded.settings is not None
        dataset = dataset if is_export else dataset.with_suggested()
        saved = session.start_afresh(dataset, loaded.settings, loaded.plan, name=name)
    else:
        lines += _orphans(session.settings, before, dataset)
        lines += [line for line in dataset.reading.set_aside if line not in before.reading.set_aside]
        if (staff := list(_staff_changes(before, dataset))) and session.snapshot.plan:
            lines.append("Your rules, pins and plan are kept. Solve brings the plan up to date.")
        saved = complete(session, dataset, f"Uploaded {name}")
    if saved:
        st.session_state[_RECEIPT] = _Receipt(session.snapshot.dataset, False, lines, staff)


def _staff_changes(before: Dataset, after: Dataset) -> Iterator[dict[str, str]]:
    changes = turnover(before, after)
    yield from ({"Name": e.label, "Change": "Joined", "Team": e.group} for e in changes.joined)
    yield from ({"Name": e.label, "Change": "Left", "Was in": e.group} for e in changes.left)
    for entity, old in changes.changed_team:
        yield {"Name": entity.label, "Change": "Changed team", "Team": entity.group, "Was in": old}
    for entity, people in changes.resized:
        yield {"Name": entity.label, "Change": f"From {people:g} to {entity.people:g} people"}


def _orphans(settings: Settings, before: Dataset, dataset: Dataset) -> Iterator[str]:
    """The settings that name something which the newer files no longer hold."""
    was, now = (set(_unmatched(settings, each.reading)) for each in (before, dataset))
    for what in dict.fromkeys(what for what, _ in sorted(now)):
        if names := sorted(name for kind, name in now - was if kind == what):
            yield f"{what} set aside, since they no longer match anything: {listing(names)}."


def _unmatched(settings: Settings, reading: Reading) -> Iterator[tuple[str, str]]:
    rooms, entities = {room.id for room in reading.rooms}, {entity.id for entity in reading.entities}
    for entity, room in settings.pins.items():
        if entity not in entities or room not in rooms:
            yield "Pins", f"{entity} in {room}"
    yield from (
        ("Closings and reopenings of rooms", room) for room in settings.available if room not in rooms
    )
    keys = {id for rule in reading.constraints for id in (rule.id, rule.key)}
    if reading.problem and settings.modes:
        keys.update(id for member, _ in reading.problem.asked for id in (member.id, member.key))
    for key in (*settings.modes, *settings.own_weights):
        if key not in keys:
            yield "Switches and weights", f"{kind_of(key.kind).label} of {key.subject}"
