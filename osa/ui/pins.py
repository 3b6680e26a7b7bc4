"""Keeping entities where they are through later solves."""

from collections.abc import Collection
from dataclasses import replace

import streamlit as st

from osa.domain.model import Plan
from osa.domain.settings import Settings
from osa.domain.wording import counted
from osa.ui.desk import Desk
from osa.ui.study import Study
from osa.ui.widgets import on_click


def pinned(settings: Settings, places: Plan) -> Settings:
    return replace(settings, pins={**settings.pins, **places})


def unpinned(settings: Settings, entities: Collection[str]) -> Settings:
    return replace(settings, pins={e: room for e, room in settings.pins.items() if e not in entities})


def pin_button(desk: Desk, study: Study, entities: Collection[str], what: str) -> None:
    """Pins these entities to their rooms in the plan or, if they all are, unpins them."""
    places = {entity: study.plan[entity] for entity in entities if entity in study.plan}
    if not places:
        return
    if places.items() <= study.settings.pins.items():
        lift = on_click(desk.adjust, lambda settings: unpinned(settings, places))
        st.button(f"Unpin {what}".strip(), icon=":material/keep_off:", on_click=lift)
    else:
        pin = on_click(desk.adjust, lambda settings: pinned(settings, places))
        st.button(f"Pin {what}".strip(), icon=":material/keep:", on_click=pin)


def pin_notice(desk: Desk, study: Study) -> None:
    if count := len(study.settings.pins.keys() & study.problem.entity.keys()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f":material/keep: Solving keeps {counted(count, 'pin')} in place.", width="content")
            lift = on_click(desk.adjust, lambda settings: replace(settings, pins={}))
            st.button("Unpin all", type="tertiary", on_click=lift)
