"""Keeping entities where they are through later solves."""

from collections.abc import Collection
from dataclasses import replace

import streamlit as st

from osa.model import Plan
from osa.planning.settings import Settings
from osa.session import Session
from osa.session.work import Work
from osa.ui.widgets import on_click
from osa.wording.words import counted


def pinned(settings: Settings, places: Plan) -> Settings:
    return replace(settings, pins={**settings.pins, **places})


def unpinned(settings: Settings, entities: Collection[str]) -> Settings:
    return replace(settings, pins={e: room for e, room in settings.pins.items() if e not in entities})


def pin_button(session: Session, work: Work, entities: Collection[str], what: str) -> None:
    """Pins these entities to their rooms in the plan or, if they all are, unpins them."""
    places = {entity: work.plan[entity] for entity in entities if entity in work.plan}
    if not places:
        return
    if places.items() <= work.settings.pins.items():
        lift = on_click(session.adjust, lambda settings: unpinned(settings, places))
        st.button(f"Unpin {what}".strip(), icon=":material/keep_off:", on_click=lift)
    else:
        pin = on_click(session.adjust, lambda settings: pinned(settings, places))
        st.button(f"Pin {what}".strip(), icon=":material/keep:", on_click=pin)


def pin_notice(session: Session, work: Work) -> None:
    if count := len(work.settings.pins.keys() & work.problem.entity.keys()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f":material/keep: Solving keeps {counted(count, 'pin')} in place.", width="content")
            lift = on_click(session.adjust, lambda settings: replace(settings, pins={}))
            st.button("Unpin all", type="tertiary", on_click=lift)
