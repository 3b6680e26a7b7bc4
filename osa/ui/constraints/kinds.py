"""A switch and a slider for each kind of constraint."""

from collections import Counter, defaultdict
from dataclasses import replace

import streamlit as st

from osa.domain.kinds import KINDS, OVERUSE, UNDERUSE, Kind
from osa.domain.model import Constraint, Mode
from osa.domain.problem import LARGEST_NUMBER
from osa.domain.settings import Settings
from osa.domain.wording import WEIGHT_LABELS, counted
from osa.ui.controller import Controller
from osa.ui.scored_work import ScoredWork
from osa.ui.widgets import mirror, on_click

# Uneven stops give small weights and large ones the same ease.
_STOPS = (0, 0.5, 1, 2, 3, 4, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 500, 1000)
_COLUMNS = (30, 31, 33, 6)
_SPACE = {UNDERUSE: "for each m² left unused", OVERUSE: "for each m² too many"}


def switchboard(controller: Controller, work: ScoredWork) -> None:
    by_kind: dict[str, list[Constraint]] = defaultdict(list)
    for constraint in work.problem.constraints:
        by_kind[constraint.kind].append(constraint)
    kinds = [kind for kind in KINDS.values() if kind.name in by_kind]
    violated = Counter(violation.constraint.kind for violation in work.score.violations)

    st.caption(
        "**Hard** must hold. **Soft** costs the points on its slider when violated. **Off** is ignored."
        if kinds
        else "This data has no constraints, so only the fit of the rooms counts. Add some on the Data page."
    )
    with st.container(key="switchboard", gap=None):
        for kind in kinds:
            _kind_row(controller, work, kind, by_kind[kind.name], violated[kind.name])
        for name, meaning in _SPACE.items():
            label, note, slider, _ = st.columns(_COLUMNS, vertical_alignment="center")
            label.markdown(f"**{WEIGHT_LABELS[name]}**")
            note.caption(f"points {meaning}")
            with slider:
                _slider(controller, work, name)
    if kinds:
        _all_at_once(controller, work, kinds)


def _kind_row(
    controller: Controller, work: ScoredWork, kind: Kind, constraints: list[Constraint], violated: int
) -> None:
    modes = Counter(constraint.mode for constraint in constraints)
    mode = next(iter(modes)) if len(modes) == 1 else None
    facts = [counted(len(constraints), "constraint")]
    if mode is None:
        facts = ["Mixed: " + ", ".join(f"{modes[each]:,} {each}" for each in Mode if modes[each])]
    if violated:
        facts.append(f":red[{violated:,} violated]")

    label, switch, slider, reset = st.columns(_COLUMNS, vertical_alignment="center")
    with label.container(key=f"about-{kind.name}", gap=None):
        st.markdown(f"**{kind.label}**", help=kind.meaning)
        st.caption(" · ".join(facts))
    switch.segmented_control(
        f"{kind.label} mode",
        list(Mode),
        format_func=str.capitalize,
        required=True,
        label_visibility="collapsed",
        wrap=False,
        **mirror(
            f"mode-{kind.name}",
            mode,
            lambda new: controller.adjust(lambda s: s.with_kind_mode(kind.name, new)),
        ),
    )
    with slider:
        _slider(controller, work, kind.name, idle=not modes[Mode.SOFT])
    if _reset(work.settings, kind.name) != work.settings:
        reset.button(
            ":material/restart_alt:",
            key=f"reset-{kind.name}",
            help=f"Reset {kind.label} to what the file said",
            type="tertiary",
            on_click=on_click(controller.adjust, lambda s: _reset(s, kind.name)),
        )


def _slider(controller: Controller, work: ScoredWork, name: str, idle: bool = False) -> None:
    weight = float(work.problem.weight(name))
    st.select_slider(
        f"{WEIGHT_LABELS[name]} weight",
        sorted({*map(float, _STOPS), float(work.filed.weight(name)), weight}),
        format_func=lambda stop: f"{stop:,.12g}",
        disabled=idle,
        label_visibility="collapsed",
        **mirror(f"weight-{name}", weight, lambda new: controller.adjust(lambda s: s.with_weight(name, new))),
    )


def _all_at_once(controller: Controller, work: ScoredWork, kinds: list[Kind]) -> None:
    def set_all(mode: Mode) -> None:
        controller.adjust(lambda s: replace(s, kind_modes={kind.name: mode for kind in kinds}, modes={}))

    def reset_all() -> None:
        controller.adjust(lambda s: Settings(pins=s.pins, available=s.available))

    with st.container(horizontal=True):
        st.button("All hard", on_click=set_all, args=(Mode.HARD,))
        st.button("All soft", on_click=set_all, args=(Mode.SOFT,))
        st.button("Reset all", help="Back to the modes and weights in the file", on_click=reset_all)
        exact = st.popover("Exact weights", key="exact-weights", on_change="rerun")
    if exact.open:
        with exact, st.grid(2, width=380, min_column_width=150):
            for name in (*(kind.name for kind in kinds), *_SPACE):
                _exact_weight(controller, work, name)


def _exact_weight(controller: Controller, work: ScoredWork, name: str) -> None:
    weight = float(work.problem.weight(name))
    st.number_input(
        WEIGHT_LABELS[name],
        0.0,
        LARGEST_NUMBER,
        step=1.0,
        format="%g",
        required=True,
        **mirror(f"exact-{name}", weight, lambda new: controller.adjust(lambda s: s.with_weight(name, new))),
    )


def _reset(settings: Settings, kind: str) -> Settings:
    return replace(
        settings.with_kind_mode(kind, None),
        weights={name: weight for name, weight in settings.weights.items() if name != kind},
        own_weights={key: weight for key, weight in settings.own_weights.items() if key.kind != kind},
    )
