"""One gesture saves once, and nothing else saves at all.

With each request a browser sends what every widget holds, so a click looks just like a value that is out
of date. Telling them apart needs Streamlit's insides, which is why requirements.txt holds its version.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any, TypedDict, TypeVar

import streamlit as st
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx
from streamlit.runtime.state import SafeSessionState

T = TypeVar("T")

_SERIALS = count()


class Mirror(TypedDict):
    key: str
    on_change: Callable[[], None]


@dataclass
class _Widget:
    key: str
    page: str
    """To Streamlit, the same key on another page is another widget, which starts at its default."""
    holds: Any


def mirror(name: str, value: T, save: Callable[[T], object]) -> Mirror:
    """Arguments that make a widget show a value from the store, and save what the planner sets.

    A widget is told its value once, when it is made: a busy browser can miss a second telling, or let it
    wipe out a click. To show anything else, it is replaced. So it only ever changes in the planner's hands.
    """
    state, slot, page = st.session_state, f"{name}-mirror", _run().page_script_hash
    widget: _Widget = state[slot][0] if slot in state else _Widget("", "", None)
    if not (widget.page == page and _is_in_browser(widget.key) and _same(widget.holds, value)):
        widget = _Widget(f"{name}-{next(_SERIALS)}", page, value)
        state[widget.key] = value
    state[slot] = widget, save  # Streamlit keeps old callbacks for good, so they must not hold on to `save`.

    def take() -> None:
        (latest, save_now), chosen = state[slot], state[widget.key]
        # One that has just been replaced may still report.
        if not _same(chosen, widget.holds) and _same(widget.holds, latest.holds):
            widget.holds = chosen
            save_now(chosen)

    return {"key": widget.key, "on_change": take}


def _same(one: object, other: object) -> bool:
    """Chips are left in the order picked."""
    return set(one) == set(other) if isinstance(one, list) and isinstance(other, list) else one == other


def _is_in_browser(key: str) -> bool:
    """Whether the browser's last request told of this widget."""
    state = _run().session_state._state
    return state.get_widget_id_from_key(key) in state._new_widget_state.states


def _run() -> ScriptRunContext:
    run = get_script_run_ctx()
    assert run, "only a page has widgets"
    return run


def _answer(state: SafeSessionState, sent: WidgetStates | None, **options: Any) -> None:
    """Streamlit's running of a request's callbacks, without two of its faults.

    It gives a callback up for the next click at any use of `st.session_state`. And it takes whatever a
    browser still holds of a widget that has gone, such as an editor before Undo, for a change.
    """
    bare, run = state._state, _run()

    def is_event(widget: WidgetState) -> bool:
        return bool(widget.trigger_value or widget.json_trigger_value)

    def has_gone(widget: WidgetState) -> bool:
        return bare.get_widget_metadata(widget.id) is not None and widget.id not in bare

    if sent is not None:
        sent = WidgetStates(widgets=[each for each in sent.widgets if is_event(each) or not has_gone(each)])
    run.session_state = SafeSessionState(bare, yield_callback=lambda: None)
    try:
        bare.on_script_will_rerun(sent, **options)
    finally:
        run.session_state = state


SafeSessionState.on_script_will_rerun = _answer  # type: ignore[method-assign, assignment]
