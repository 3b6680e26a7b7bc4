"""Writing a rule as a sentence, and changing or deleting one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import attrgetter
from secrets import token_hex
from typing import Any, TypeAlias

import streamlit as st

from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER, Problem
from osa.rules.kind import Kind, Refers
from osa.rules.kinds import KINDS
from osa.rules.rule import Constraint, Mode
from osa.session import Session
from osa.session.work import Work
from osa.ui.constraints.draft import Draft, is_about_rooms
from osa.ui.constraints.picks import Pick, PickLists, Picks
from osa.ui.text import md
from osa.ui.widgets import mirror, on_click
from osa.wording.sentences import verb, wish, wish_of_kind

Change: TypeAlias = Callable[[Callable[[Draft], Draft]], None]

_DRAFT, _JUST_OPENED = "draft", "draft-just-opened"
_SCROLL_TO_EDITOR = """<script data-run="{run}">
    document.querySelector(".st-key-rule-editor")?.scrollIntoView({{block: "center"}})
</script>"""
_TARGETS = {
    Refers.ENTITY: "Choose a team, role or person",
    Refers.ENTITIES: "Choose a team",
    Refers.ROOMS: "Choose room types, floors or rooms",
    Refers.FEATURES: "Choose what the room must have",
}


def add_buttons(session: Session, unused: Sequence[Kind]) -> None:
    """For a horizontal container."""
    st.button("Add a rule", icon=":material/add:", on_click=on_click(_begin, session, None))
    if not unused:
        return
    others = st.popover("Other kinds", type="tertiary", key="other-kinds", on_change="rerun")

    def begin(kind: Kind) -> None:
        _begin(session, kind.name)
        st.session_state["other-kinds"] = False

    if others.open:
        for kind in sorted(unused, key=attrgetter("rank")):
            others.button(f"**{kind.label}.** {kind.meaning}", type="tertiary", on_click=begin, args=(kind,))


def offers(session: Session) -> None:
    """The suggestions that have not been taken."""
    for suggestion in session.dataset.suggestions:
        if not suggestion.taken:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.caption(f":material/lightbulb: {md(suggestion.sentence)}", width="stretch")
                st.button(
                    "Add this",
                    key=f"offer-{suggestion.key}",
                    on_click=on_click(session.rules.take, suggestion),
                )


def edit(session: Session, work: Work, rule: Constraint) -> None:
    _keep(session, Draft.of(work.problem, rule))
    st.session_state[_JUST_OPENED] = True


def rule_editor(session: Session, work: Work) -> None:
    """Drawn while there is a draft."""
    if (draft := _draft(session)) is None:
        return
    lists, unit = _pick_lists(work.snapshot.dataset, work), work.problem.unit

    def change(how: Callable[[Draft], Draft]) -> None:
        # From the store, since several fields may have changed by the time that one is saved.
        if now := _draft(session):
            _keep(session, how(now))

    with st.container(border=True, key="rule-editor", gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall"):
            _subject(draft, lists, change)
            st.selectbox(
                "Should or must",
                (Mode.SOFT, Mode.HARD),
                format_func=verb,
                filter_mode=None,
                label_visibility="collapsed",
                width=105,
                **mirror(
                    "draft-mode",
                    Mode.HARD if draft.mode == Mode.HARD else Mode.SOFT,
                    lambda new: change(lambda d: replace(d, mode=new)),
                ),
            )
            fitting = [
                k for k in KINDS.values() if not draft.subject or is_about_rooms(k) == draft.subject.is_rooms
            ]
            st.selectbox(
                "What is asked",
                [kind.name for kind in sorted(fitting, key=attrgetter("rank"))],
                index=None,
                format_func=lambda kind: _asks(kind, unit),
                placeholder="do what?",
                filter_mode="contains",
                label_visibility="collapsed",
                **mirror("draft-kind", draft.kind, lambda new: change(lambda d: d.asking(new))),
            )
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
            _targets(draft, lists, change)
            _exceptions(draft, lists, change)
        _conclusion(session, work, draft, lists)
    if st.session_state.pop(_JUST_OPENED, False):
        st.html(_SCROLL_TO_EDITOR.format(run=token_hex(4)), unsafe_allow_javascript=True)


def _subject(draft: Draft, lists: PickLists, change: Change) -> None:
    picks = {
        label: pick
        for pick, label in _including(lists.subjects, [draft.subject] if draft.subject else []).items()
    }

    def save(label: str | None) -> None:
        change(lambda d: d.about(picks.get(label) or lists.typed(label, lists.subjects) if label else None))

    st.selectbox(
        "Who or what",
        picks,
        index=None,
        placeholder="Who, or which rooms",
        accept_new_options=True,
        filter_mode="contains",
        label_visibility="collapsed",
        **mirror(
            "draft-subject",
            next((label for label, pick in picks.items() if pick == draft.subject), None),
            save,
        ),
    )


def _targets(draft: Draft, lists: PickLists, change: Change) -> None:
    if draft.kind is None:
        return
    kind = KINDS[draft.kind]
    if (refers := kind.target) is Refers.NOTHING or (kind.counts_moves and not draft.targets):
        return
    if (usual := kind.shaping.usual_limit) is not None:
        st.number_input(
            "Metres",
            0.0,
            LARGEST_NUMBER,
            step=5.0,
            format="%g",
            required=True,
            label_visibility="collapsed",
            width=80,
            **mirror(
                "draft-limit",
                float(usual if draft.limit is None else draft.limit),
                lambda new: change(lambda d: replace(d, limit=new)),
            ),
        )
        st.markdown("m of", width="content")
    listed = Refers.ENTITY if refers is Refers.ENTITIES else refers  # `within` takes one set.
    _names(
        "Whom or where",
        "each other, or choose others"
        if draft.may_lack_target and refers is Refers.ENTITIES
        else _TARGETS[refers],
        lists,
        listed,
        draft.targets,
        lambda names: change(lambda d: replace(d, targets=names)),
    )


def _exceptions(draft: Draft, lists: PickLists, change: Change) -> None:
    subject = draft.subject
    if subject is None:
        return
    if subject.name in (lists.problem.room if subject.is_rooms else lists.problem.entity):
        return
    refers = Refers.ROOMS if subject.is_rooms else Refers.ENTITIES
    _names(
        "Except",
        "except… (optional)",
        lists,
        refers,
        draft.excepted,
        lambda names: change(lambda d: replace(d, excepted=names)),
    )


def _names(
    label: str,
    placeholder: str,
    lists: PickLists,
    refers: Refers,
    chosen: Sequence[str],
    save: Callable[[tuple[str, ...]], None],
) -> None:
    """A list to pick from, which also takes a name typed as it would be in a file."""
    is_rooms = refers in (Refers.ROOMS, Refers.FEATURES)
    offered = lists.features if refers is Refers.FEATURES else lists.rooms if is_rooms else lists.entities
    picks = _including(offered, [Pick(name, is_rooms) for name in chosen])
    names = {text: pick.name for pick, text in picks.items()}
    shown = [picks[Pick(name, is_rooms)] for name in chosen]

    def save_all(texts: Sequence[str]) -> None:
        found = (names.get(text) or lists.typed(text, offered, is_rooms).name for text in texts)
        save(tuple(dict.fromkeys(filter(None, found))))

    same: dict[str, Any] = {
        "placeholder": placeholder,
        "accept_new_options": True,
        "filter_mode": "contains",
        "label_visibility": "collapsed",
    }
    if refers is not Refers.ENTITY:
        st.multiselect(
            label, names, select_all=False, **same, **mirror(f"draft-{label}-all", shown, save_all)
        )
    else:
        one = mirror(f"draft-{label}", next(iter(shown), None), lambda text: save_all([text] if text else []))
        st.selectbox(label, names, index=None, **same, **one)


def _conclusion(session: Session, work: Work, draft: Draft, lists: PickLists) -> None:
    rule, fault = draft.rule(work.stated), None
    old = session.rules.find(draft.replaces)
    if rule is None:
        st.caption("Pick from the lists, or type a name such as `role: *Lead*`.")
    elif fault := session.rules.fault(rule, old):
        st.error(md(fault), icon=":material/error:")
    else:
        matches = lists.matches(Pick(rule.subject, is_about_rooms(KINDS[rule.kind])))
        st.markdown(f"**{md(wish(work.problem, rule))}.** It concerns {md(matches)}.")
    with st.container(horizontal=True):
        st.button(
            "Save" if old else "Add",
            type="primary",
            key="save-rule",
            disabled=rule is None or fault is not None,
            on_click=on_click(_save, session, work.stated),
        )
        st.button("Cancel", on_click=on_click(_keep, session, None))
        if old:
            st.space("stretch")
            st.button("Delete", icon=":material/delete:", on_click=on_click(_delete, session, old))


def _save(session: Session, problem: Problem) -> None:
    if (draft := _draft(session)) is None or (rule := draft.rule(problem)) is None:
        return
    old = session.rules.find(draft.replaces)
    if session.rules.rewrite(old, rule) if old else session.rules.add(rule):
        _keep(session, None)


def _delete(session: Session, rule: Constraint) -> None:
    if session.rules.delete(rule):
        _keep(session, None)
        session.tab.news.append("The rule is deleted. Undo brings it back.")


def _begin(session: Session, kind: str | None) -> None:
    """A new rule that was left half written is taken up again."""
    draft = _draft(session)
    if draft is None or draft.replaces:
        draft = Draft()
    if kind:
        fits = draft.subject and draft.subject.is_rooms == is_about_rooms(KINDS[kind])
        draft = (draft if fits else Draft(mode=draft.mode)).asking(kind)
    _keep(session, draft)


def _draft(session: Session) -> Draft | None:
    return Draft.from_json(text) if (text := session.recall(_DRAFT)) else None


def _keep(session: Session, draft: Draft | None) -> None:
    session.remember(_DRAFT, draft.to_json() if draft else "")


def _including(picks: Picks, chosen: Sequence[Pick]) -> Picks:
    """What was typed, or came from a file, stands in the list as it is spelt."""
    return {**{pick: pick.name for pick in chosen if pick not in picks}, **picks}


def _asks(kind: str, unit: Unit) -> str:
    return KINDS[kind].offer or wish_of_kind(kind, unit).replace(" {target}", "…")


@st.cache_resource(max_entries=4, show_spinner=False)
def _pick_lists(dataset: str, _work: Work) -> PickLists:
    return PickLists(_work.stated)
