"""Constraints and standards added by picking from lists."""

import streamlit as st

from osa.domain.kinds import KINDS, Kind, Refers
from osa.domain.model import Mode
from osa.domain.wording import counted
from osa.files.building.reading import Reading
from osa.files.table import Role
from osa.files.values import fold
from osa.ui.controller import Controller
from osa.ui.data.editing import tables_of
from osa.ui.widgets import on_click

_SUBJECTS, _TARGETS = "new-subjects", "new-targets"


def constraints(controller: Controller) -> None:
    with st.container(border=True):
        _constraint_form(controller)
    tables_of(controller, Role.CONSTRAINTS)


def standards(controller: Controller) -> None:
    dataset = controller.dataset
    st.caption("An entity with no size of its own takes the size of its role.")
    listed = set(map(fold, dataset.reading.standards))
    roles = {fold(e.role): e.role for e in dataset.reading.entities if e.role and fold(e.role) not in listed}
    if roles:
        longer = dataset.with_records(Role.STANDARDS, [{"role": role, "size": ""} for role in roles.values()])
        st.button(
            f"Add the {counted(len(roles), 'role')} with no standard",
            icon=":material/add:",
            on_click=on_click(controller.set_dataset, longer, "Added standards"),
        )
    elif not listed:
        st.caption("No entity has a role. To use standards, add a role column on the Entities tab.")
    tables_of(controller, Role.STANDARDS)


def _constraint_form(controller: Controller) -> None:
    reading = controller.dataset.reading
    first, second, third, fourth = st.columns((3, 5, 5, 4), vertical_alignment="bottom")
    kind = KINDS[first.selectbox("Add a constraint", KINDS, format_func=lambda name: KINDS[name].label)]
    subjects = _options(reading, kind.subject)
    targets = _options(reading, kind.target)
    is_room = kind.subject is Refers.ROOM
    # The keys differ by what is listed, so that a change of kind keeps the names that still apply.
    keys = f"{_SUBJECTS}-{kind.subject.name}", f"{_TARGETS}-{kind.target.name}"
    who = second.multiselect(
        "Which rooms" if is_room else "Who",
        subjects,
        placeholder="Choose rooms" if is_room else "Choose entities or a whole group",
        select_all=False,
        key=keys[0],
    )
    whom = third.multiselect(
        f"Should {kind.wish.format(target='…')}",
        targets,
        placeholder="Choose" if targets else "Nothing more to choose",
        disabled=not targets,
        select_all=False,
        key=keys[1],
    )
    actions = fourth.container(horizontal=True, wrap=False)
    mode = actions.segmented_control(
        "Mode",
        (Mode.HARD, Mode.SOFT),
        default=Mode.SOFT,
        required=True,
        format_func=str.capitalize,
        label_visibility="collapsed",
    )
    pairs = _pairs(
        kind, [id for name in who for id in subjects[name]], [id for name in whom for id in targets[name]]
    )
    records = [
        {"kind": kind.name, "subject": one, "target": other, "mode": str(mode)} for one, other in pairs
    ]

    def add() -> None:
        what = counted(len(records), "constraint")
        if controller.set_dataset(
            controller.dataset.with_records(Role.CONSTRAINTS, records), f"Added {what}"
        ):
            st.session_state.update({key: [] for key in keys})
            st.toast(f"Added {what}.", icon=":material/check:")

    label = f"Add {len(records):,}" if len(records) > 1 else "Add"
    actions.button(label, type="primary", disabled=not records, on_click=add)
    st.caption(kind.meaning)


def _options(reading: Reading, refers: Refers) -> dict[str, list[str]]:
    """What can be picked, and the ids that each stands for."""
    sets: dict[str, list[str]] = {}
    match refers:
        case Refers.ENTITY:
            for entity in reading.entities:
                if entity.group:
                    sets.setdefault(f"Everyone in {entity.group}", []).append(entity.id)
            return sets | {f"{e.name} ({e.id})" if e.name else e.id: [e.id] for e in reading.entities}
        case Refers.ROOM | Refers.ROOMS:
            for room in reading.rooms:
                if room.storey.label:
                    sets.setdefault(f"Rooms on {room.storey.label}", []).append(room.id)
            return sets | {f"{r.id} · {r.name}" if r.name else r.id: [r.id] for r in reading.rooms}
        case Refers.FEATURES:
            return {
                offer: [offer] for room in reading.rooms for offer in (room.type, *room.features) if offer
            }
    return {}


def _pairs(kind: Kind, subjects: list[str], targets: list[str]) -> list[tuple[str, str]]:
    subjects, targets = list(dict.fromkeys(subjects)), list(dict.fromkeys(targets))
    if kind.target is Refers.ENTITY:
        # A group paired with itself gives each two members once.
        pairs = {
            frozenset((one, other)): (one, other) for other in targets for one in subjects if one != other
        }
        return list(pairs.values())
    return [(one, "; ".join(targets)) for one in subjects if targets or kind.target is Refers.NOTHING]
