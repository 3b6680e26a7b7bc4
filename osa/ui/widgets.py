"""Small pieces that several pages use."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from secrets import token_hex
from typing import Any, ParamSpec, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from osa.files.export.writing import Book
from osa.files.values import Cell
from osa.planning.problem import Problem
from osa.ui.gestures import mirror as mirror
from osa.wording.naming import floor_called
from osa.wording.parties import row_name

T = TypeVar("T")
P = ParamSpec("P")

_TAB, _NEXT_TAB, _FIRST_TAB = "view", "next-view", "first-view"
_WITH_ZOOM = {
    "displaylogo": False,
    "displayModeBar": True,
    "modeBarButtons": [["zoomIn2d", "zoomOut2d", "resetScale2d"]],
    "doubleClick": "reset",
}


def on_click(action: Callable[..., object], *args: Any) -> Callable[[], None]:
    def callback() -> None:
        action(*args)

    return callback


def paged(items: Sequence[T], key: str, size: int = 10) -> Sequence[T]:
    """One page of a long list, with the pager drawn here."""
    pages = -(-len(items) // size)
    if pages <= 1:
        return items
    if st.session_state.get(key, 1) > pages:
        st.session_state[key] = pages
    number = st.pagination(pages, key=key, max_visible_pages=5)
    return items[(number - 1) * size : number * size]


def table(rows: Iterable[dict[str, Any]], rows_in_view: int = 12, **options: Any) -> None:
    """Columns with nothing in them are left out."""
    frame = pd.DataFrame(rows)
    frame = frame.loc[:, (frame.notna() & (frame != "")).any()]
    options.setdefault("height", "content" if len(frame) <= rows_in_view else 34 * (rows_in_view + 1))
    show_frame(frame, hide_index=True, placeholder="", **options)


def show_frame(frame: pd.DataFrame, **options: Any) -> None:
    def rows() -> Iterable[Sequence[Cell]]:
        return frame.astype(object).where(frame.notna(), "").itertuples(index=False, name=None)

    with downloadable(list(frame.columns), rows, options.get("key")):
        st.dataframe(frame, **options)


@contextmanager
def downloadable(
    headers: Sequence[str], rows: Callable[[], Iterable[Sequence[Cell]]], key: str | None = None
) -> Iterator[None]:
    """For drawing a table in. Its toolbar gains a download as a workbook, which is made on the click.

    style.css hides Streamlit's own, a CSV, in which Excel would take `=1+10` for a formula and `007` for 7.
    """

    def workbook() -> bytes:
        book = Book("Table")
        book.table("Table", headers, rows())
        return book.close()

    with st.container(gap=None):
        yield
        st.download_button(
            "Download this table",
            workbook,
            f"{key or 'table'}.xlsx",
            key=f"download-table-{key or token_hex(4)}",
            help="Download as a workbook",
            type="tertiary",
            icon=":material/download:",
            on_click="ignore",
        )


def is_dark() -> bool:
    return st.context.theme.type == "dark"


def chart(
    figure: go.Figure, key: str, alt: str, clicked: Callable[[Any], object] | None = None, zoom: bool = False
) -> None:
    """`clicked` is given the first custom datum of a clicked point."""
    config = _WITH_ZOOM if zoom else {"displayModeBar": False}
    if clicked is None:
        st.plotly_chart(figure, key=key, theme=None, config=config, alt=alt)
        return

    last = f"{key}-clicked"

    def on_select() -> None:
        for point in st.session_state[key].selection.points[:1]:
            if data := point.get("customdata"):
                st.session_state[last] = data["0"] if isinstance(data, dict) else data[0]
        # To Plotly a second click on a point unselects it. To the planner it is a click like any other.
        if last in st.session_state:
            clicked(st.session_state[last])

    st.plotly_chart(
        figure,
        key=key,
        theme=None,
        config=config,
        alt=alt,
        on_select=on_select,
        selection_mode="points",
    )


def entity_name(problem: Problem, id: str) -> str:
    """Streamlit tells options apart by their text, and names repeat, so the id is part of it."""
    if (entity := problem.entity[id]).part_of:
        return f"{row_name(entity)}, number {id.rpartition('#')[2]}"
    label = entity.label
    return id if label == id else f"{label} ({id})"


def room_name(problem: Problem, id: str) -> str:
    room = problem.room[id]
    floor = floor_called(room.storey).removeprefix("the ") if len(problem.floors) > 1 else ""
    return " · ".join(
        filter(None, (id, room.name if room.name != id else "", floor, problem.unit.show(room.area)))
    )


def lazy_tabs(tabs: Mapping[str, Callable[P, None]], *args: P.args, **kwargs: P.kwargs) -> None:
    """Only the open tab is drawn. It is named in the address, so that a refresh keeps it."""
    first = next(iter(tabs))
    if st.session_state.get(_FIRST_TAB, first) != first:
        # This is another page, which may have a tab of the same name as the one that was open.
        st.session_state[_TAB] = first
    st.session_state[_FIRST_TAB] = first
    if _NEXT_TAB in st.session_state:
        st.session_state[_TAB] = st.session_state.pop(_NEXT_TAB)
    containers = st.tabs(list(tabs), key=_TAB, on_change="rerun", bind="query-params")
    for container, draw in zip(containers, tabs.values(), strict=True):
        if container.open:
            with container:
                draw(*args, **kwargs)


def open_tab(tab: str) -> None:
    """From the next run on."""
    st.session_state[_NEXT_TAB] = tab


def switch_to_tab(page: str, tab: str) -> None:
    open_tab(tab)
    st.switch_page(page)
