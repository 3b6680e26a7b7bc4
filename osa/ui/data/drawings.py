"""Check how the drawings were read, correct that, and place the rooms that they do not show."""

import math
from dataclasses import replace

import streamlit as st

from osa.files.drawings import Drawing, Fitted
from osa.files.drawings.drawing import NO_LAYER, Placement
from osa.files.drawings.fitted import Basis, FittedView
from osa.files.drawings.notes import scale_note
from osa.files.drawings.room_lists import SHEET
from osa.files.drawings.scales import UNITS, unit_name
from osa.files.drawings.sheet import Origin
from osa.model import Floor
from osa.model.order import in_order, natural
from osa.session import Session
from osa.ui.data.drawing_preview import clicked_point, preview
from osa.ui.text import md
from osa.ui.widgets import chart, is_dark, mirror, on_click, table
from osa.wording.words import counted

_NEXT_ROOM = "drawing-room"


def tab(session: Session) -> None:
    fitted = session.dataset.reading.fitted
    views = {f"{view.file} {view.view.key}": view for view in fitted.views}
    chosen = next(iter(views))
    if len(views) > 1:
        chosen = st.selectbox("Drawing", views, format_func=lambda key: _title(views[key]), key="drawing")
    _Panel(session, fitted, views[chosen]).show()


def _title(fitted: FittedView) -> str:
    return " · ".join(filter(None, (fitted.file, fitted.floor.label)))


class _Panel:
    """One floor of one drawing."""

    def __init__(self, session: Session, fitted: Fitted, shown: FittedView) -> None:
        self.session, self.dataset, self.fitted, self.shown = session, session.dataset, fitted, shown
        self.view = shown.view
        self.drawing = next(each for each in self.dataset.drawings if each.file == shown.file)
        self.sheet = self.drawing.sheets[self.view.sheet]
        self.key = f"{shown.file}-{self.view.key}"
        drawn = {id for view in fitted.views for id in view.matched}
        here = [room.id for room in fitted.rooms if room.storey == shown.floor or room.id in shown.matched]
        self.here = sorted(here, key=natural)
        self.undrawn = [id for id in self.here if id not in drawn]

    def show(self) -> None:
        picture, controls = st.columns((5, 2), gap="large")
        with controls:
            self._floor()
            self._layer()
            self._scale()
            st.button(
                "Remove this drawing", on_click=on_click(self.session.data.remove_drawing, self.drawing.file)
            )
        with picture:
            self._preview()
        self._differences()

    def _save(self, drawing: Drawing, how: str) -> None:
        self.session.data.correct_drawing(drawing, how)

    def _preview(self) -> None:
        with st.container(horizontal=True, vertical_alignment="center"):
            is_bare = bool(self.undrawn) and not self.shown.matched
            placing = bool(self.here) and st.toggle(
                "Place rooms by clicking", is_bare, key=f"place-{self.key}"
            )
            has_outlines = any(space.outline for space in self.shown.matched.values())
            linked = has_outlines and st.toggle("Show adjacent rooms", key="drawing-adjacent")
        room = self._room_to_place() if placing else None
        rooms = self.dataset.reading.rooms if linked else ()
        figure = preview(
            self.shown,
            {each.id: each.adjacent for each in rooms},
            self.dataset.area_unit,
            clickable=bool(room),
            dark=is_dark(),
        )
        alt = f"{_title(self.shown)}, with {counted(len(self.shown.matched), 'listed room')}"
        if room is None:
            chart(figure, "drawing-preview", alt, zoom=True)
        else:
            # A key for each room, so that a click is never taken for the next room's too.
            key = f"drawing-{self.key}-{room}"
            chart(figure, key, alt, lambda datum: self._place(room, datum), zoom=True)

    def _room_to_place(self) -> str | None:
        waiting = set(self.undrawn)
        if st.session_state.get(_NEXT_ROOM) not in self.here:
            st.session_state[_NEXT_ROOM] = next(iter(self.undrawn), None)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            room = st.selectbox(
                "Click the middle of room",
                self.here,
                index=None,
                placeholder="All are placed. Choose one to move it.",
                key=_NEXT_ROOM,
            )
            if room and room in self.drawing.placed:
                st.button(
                    "Forget its place",
                    on_click=on_click(
                        self._save, self.drawing.with_room(room, None), f"Forgot the place of {room} on"
                    ),
                )
        if waiting:
            st.caption(f"{counted(len(waiting), 'room')} to place. After each click the next comes up.")
        return room

    def _place(self, room: str, datum: str) -> None:
        placement = Placement(self.view.key, clicked_point(datum))
        self._save(self.drawing.with_room(room, placement), f"Placed {room} on")
        rest = [id for id in self.undrawn if id != room]
        st.session_state[_NEXT_ROOM] = min(rest, key=lambda id: natural(id) < natural(room), default=None)

    def _floor(self) -> None:
        def save(floor: Floor) -> None:
            self._save(self.drawing.with_floor(self.view.key, floor), "Set the floor of")

        now, key = self.shown.floor, f"floor-{self.key}"
        is_drawn_list = any(table.sheet == SHEET for table in self.dataset.tables)
        if is_drawn_list or not self.fitted.rooms:
            st.text_input(
                "Floor", **mirror(key, now.name, lambda name: save(now._replace(name=name.strip())))
            )
            return
        if not any(room.storey.label for room in self.fitted.rooms) and not now.label:
            return
        floors = in_order({now, *(room.storey for room in self.fitted.rooms)}, self.fitted.rooms)
        labels = {floor.label or "No floor": floor for floor in floors}
        st.selectbox(
            "Floor", labels, **mirror(f"listed-{key}", now.label or "No floor", lambda new: save(labels[new]))
        )
        if not self.here:
            st.warning("No listed room is on this floor. Choose the floor that the drawing shows.")

    def _layer(self) -> None:
        if not self.view.layers:
            return
        names = {"": "Find it for me"}
        names |= {layer: f"{layer} ({count:,})" for layer, count in self.view.layers.items() if layer}
        names |= {NO_LAYER: "None: go by the labels"}
        names.setdefault(self.drawing.layer, self.drawing.layer)
        st.selectbox(
            "Layer of the rooms' outlines",
            names,
            format_func=names.__getitem__,
            **mirror(
                f"layer-{self.key}",
                self.drawing.layer,
                lambda new: self._save(replace(self.drawing, layer=new), "Chose the layer of rooms in"),
            ),
        )
        if not self.drawing.layer:
            st.caption("None is found." if self.view.layer == NO_LAYER else f"Found: {md(self.view.layer)}")

    def _scale(self) -> None:
        if self.sheet.origin is Origin.MODEL:
            return
        scale = self.shown.scale
        if self.sheet.origin is Origin.CAD:
            unit = unit_name(scale.metres) if scale.basis is not Basis.GUESS else ""
            st.selectbox(
                "Unit",
                UNITS,
                index=None,
                placeholder="None of these",
                **mirror(
                    f"unit-{self.key}", unit or None, lambda new: self._rescale(UNITS.get(new or "", 0))
                ),
            )
        if self.sheet.origin is Origin.PAGE or not unit_name(scale.metres):
            self._measure()
        if scale.basis is Basis.PLANNER:
            st.button("Find the scale for me", type="tertiary", on_click=on_click(self._rescale, 0))
        elif scale.basis is Basis.GUESS:
            st.caption("The drawing has no scale. Until you give it one, distances are rough.")
        elif note := scale_note(scale, self.sheet):
            st.caption(note)

    def _measure(self) -> None:
        """By the area of a room, which a planner knows, or failing that by the width of it all."""
        sizes = {space.number: space.size for space in self.view.spaces if space.size}
        left, _, right, _ = self.view.bounds
        label, drawn, power = "Width of all that is shown, in metres", right - left, 1
        if sizes:
            room = st.selectbox("Scale by room", sorted(sizes, key=natural), key=f"measured-{self.key}")
            unit = self.dataset.area_unit
            label, drawn, power = f"Its area in {unit}", unit.of(sizes[room]), 2
        scale = self.shown.scale
        now = (
            None if scale.basis is Basis.GUESS else min(max(round(drawn * scale.metres**power, 1), 0.1), 1e6)
        )

        def save(true: float | None) -> None:
            self._rescale(math.pow((true or 0) / drawn, 1 / power))

        st.number_input(label, 0.1, 1e6, None, 1.0, "%.1f", **mirror(f"measure-{self.key}", now, save))

    def _rescale(self, metres: float) -> None:
        self._save(replace(self.drawing, metres=metres), "Set the scale of")

    def _differences(self) -> None:
        if not self.fitted.rooms or not (self.undrawn or self.shown.unlisted):
            return
        names = {room.id: room.name for room in self.fitted.rooms}
        unlisted = sorted(self.shown.unlisted, key=lambda space: natural(space.number))
        lists = {
            "Listed, but not in the drawing": [{"Room": id, "Name": names[id]} for id in self.undrawn],
            "Drawn, but not in the list": [{"Room": space.number, "Name": space.name} for space in unlisted],
        }
        for column, (title, rows) in zip(st.columns(2, gap="large"), lists.items(), strict=True):
            if rows:
                with column:
                    st.markdown(f"**{title}** ({len(rows):,})")
                    table(rows, rows_in_view=6)
