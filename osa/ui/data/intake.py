"""The ways in: files, samples and the template."""

from collections.abc import Iterator
from dataclasses import dataclass

import streamlit as st

from osa.domain.settings import Settings
from osa.domain.wording import WEIGHT_LABELS, listing
from osa.files import SAMPLES, Dataset, InputError, load, template
from osa.ui import navigation
from osa.ui.controller import Controller
from osa.ui.text import bullets

_ROUND, _RECEIPT = "upload-round", "upload-receipt"


@dataclass(frozen=True)
class _Receipt:
    """What became of an upload. It is shown for as long as the data stays as the upload left it."""

    dataset: str
    refused: bool
    lines: list[str]


def welcome(controller: Controller) -> None:
    st.title("Who goes in which room?", anchor=False)
    st.write(
        "Give OSA your rooms and your people. It finds the plan that wastes least and disappoints fewest."
    )
    own, samples = st.columns((3, 2), gap="large")
    with own:
        st.subheader("Use your own spreadsheets", anchor=False)
        uploader(controller, "Drop them here as they are: Excel, OpenDocument or CSV, one file or several")
        receipt(controller)
        st.markdown(
            "| Table | It needs | It may have |\n|---|---|---|\n"
            "| **Rooms** | room, area | floor, building, adjacent rooms, type, seats |\n"
            "| **Entities**: people, teams, machines | name, size or role | group, head, current room |\n"
            "| **Constraints**, if you have any | kind, subject | target, hard or soft, weight |"
        )
        st.caption(
            "Your own headers, titles and totals are fine. A workbook exported from OSA restores its plan."
        )
        template_button()
    with samples:
        st.subheader("Or see a plan in one click", anchor=False)
        sample_buttons(controller)


def uploader(controller: Controller, label: str) -> None:
    # A new key empties the widget, so that each drop is read once.
    key = f"upload-{st.session_state.setdefault(_ROUND, 0)}"

    def take() -> None:
        st.session_state[_ROUND] += 1
        if files := [(file.name, file.getvalue()) for file in st.session_state[key]]:
            with controller.reporting():
                _take(controller, files)

    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take)


def receipt(controller: Controller) -> None:
    last: _Receipt | None = st.session_state.get(_RECEIPT)
    if last is None or last.dataset != controller.snapshot.dataset or not last.lines:
        return
    if last.refused:
        st.error(f"**Nothing was loaded.**\n{bullets(last.lines)}", icon=":material/error:")
    else:
        st.info(bullets(last.lines, most=12), icon=":material/sync:")


def sample_buttons(controller: Controller) -> None:
    for sample in SAMPLES.values():
        with st.container(border=True, gap="xsmall"):
            if st.button(sample.title, icon=":material/play_arrow:", type="primary"):
                if controller.start_afresh(sample.load().dataset, name=sample.title) and controller.solve():
                    st.switch_page(navigation.PLAN)
                st.rerun()
            st.write(sample.description)


def template_button() -> None:
    st.download_button(
        "Download a template",
        template,
        "template.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/download:",
        on_click="ignore",
    )


def _take(controller: Controller, files: list[tuple[str, bytes]]) -> None:
    try:
        loaded = load(files, onto=controller.dataset, recall=controller.store.recall)
    except InputError as error:
        st.session_state[_RECEIPT] = _Receipt(controller.snapshot.dataset, True, list(map(str, error.faults)))
        return
    name, lines = listing([name for name, _ in files], most=3), list(loaded.changes)
    if loaded.is_new:
        if loaded.plan:
            lines.append("The data, the settings and the plan are restored.")
        elif controller.dataset:
            lines.append("These files replace all the data and settings. Undo brings the old ones back.")
        saved = controller.start_afresh(loaded.dataset, loaded.settings, loaded.plan, name=name)
    else:
        lines += _orphans(controller.settings, loaded.dataset)
        saved = controller.set_dataset(loaded.dataset, f"Uploaded {name}")
    if saved:
        st.session_state[_RECEIPT] = _Receipt(controller.snapshot.dataset, False, lines)


def _orphans(settings: Settings, dataset: Dataset) -> Iterator[str]:
    """The settings that name something which the newer files no longer hold."""
    reading = dataset.reading
    rooms, entities = {room.id for room in reading.rooms}, {entity.id for entity in reading.entities}
    keys = {constraint.key for constraint in reading.constraints}
    singles = dict.fromkeys(key for key in (*settings.modes, *settings.own_weights) if key not in keys)
    for what, names in (
        (
            "Pins",
            [f"{e} in {room}" for e, room in settings.pins.items() if e not in entities or room not in rooms],
        ),
        ("Rooms closed or reopened", [room for room in settings.available if room not in rooms]),
        ("Switches and weights", [f"{WEIGHT_LABELS[key.kind]} of {key.subject}" for key in singles]),
    ):
        if names:
            yield f"{what} that no longer match anything: {listing(names)}."
