"""What it would cost to insist on a rule, or on one of its members."""

from dataclasses import replace

import streamlit as st

from osa.analysis.changes import contrast
from osa.analysis.moves import moves, people_moving
from osa.planning.result import Price, Status
from osa.session import Session
from osa.session.work import Work
from osa.store import Attempt, Job, Purpose
from osa.ui.caveat import caveat
from osa.ui.changes import what_changed
from osa.ui.conflict import explain
from osa.ui.solving import interruption
from osa.ui.text import md, points
from osa.ui.widgets import on_click
from osa.wording.words import counted, headcount

_FEWEST = "Of the ways found at that price, this moves fewest:"


def answer(session: Session, work: Work) -> None:
    """To the latest question, once it is in."""
    with st.container(key="trial"):
        if (job := session.findings.latest(Purpose.TRIAL)) and not job.active:
            with st.container(border=True):
                _trial(session, work, job)


def _trial(session: Session, work: Work, job: Job) -> None:
    st.markdown(f"**What if: {md(job.task.title)}**")
    if changed := session.findings.changed_since(job):
        st.warning(f"You have changed {changed} since this was worked out.", icon=":material/history:")
        with st.container(horizontal=True):
            st.button("Ask again", type="primary", on_click=on_click(session.findings.ask_again, job))
            st.button("Discard", on_click=on_click(session.findings.discard, job))
        return
    interruption(job)
    attempt, found = job.attempt(), job.attempt(1) if job.results[1:] else None
    baseline = _scored(work, found) if found and found.result.plan else work
    if baseline.plan != work.plan:
        yours = (
            f"against your {points(work.score.penalty)}" if work.score.valid else "where yours is not valid"
        )
        st.info(
            f"On the way, a better plan was found for the rules as they are: "
            f"{points(baseline.score.penalty)} {yours}. The price is measured from that one.",
            icon=":material/lightbulb:",
        )
    if attempt and attempt.result.plan:
        _price(work, baseline, _scored(work, attempt))
    elif attempt and attempt.result.status is Status.INFEASIBLE:
        _refusal(session, _scored(work, attempt), attempt)
    else:
        st.write("No plan was found in the time allowed. One may still exist.")
    caveat(session, "caveat-of-trial")
    with st.container(horizontal=True):
        if attempt and attempt.result.plan:
            keep = on_click(session.findings.keep_what_if, job)
            st.button("Keep this plan", type="primary", on_click=keep)
        if found and baseline.plan != work.plan:
            take = on_click(session.findings.take_better_plan, job)
            st.button("Take the better plan, without insisting", on_click=take)
        st.button("Discard", on_click=on_click(session.findings.discard, job))


def _scored(work: Work, attempt: Attempt) -> Work:
    return Work(replace(work.snapshot, settings=attempt.settings).after(attempt), work.stated)


def _price(work: Work, baseline: Work, tried: Work) -> None:
    from_own = headcount(people_moving(tried.problem, work.plan, tried.plan))
    price = f"**{Price(baseline.result, tried.result).summary()}**"
    since = "your plan"
    if not baseline.score.valid:
        st.markdown(
            f"**{tried.result.summary()}** Your plan is not valid, so it gives no price to start from."
        )
    elif baseline.plan == work.plan:
        st.markdown(f"{price} {_FEWEST} {from_own}, counted from your plan.")
    elif baseline.plan == tried.plan:
        st.markdown(f"{price} That plan already does it, and moves {from_own} from yours.")
        baseline = work
    else:
        since, moving = "that plan", headcount(people_moving(tried.problem, baseline.plan, tried.plan))
        st.markdown(f"{price} {_FEWEST} {moving} from that plan, and {from_own} from yours.")
    if today := tried.problem.today:
        st.markdown(f"From today, it moves {headcount(people_moving(tried.problem, today, tried.plan))}.")
    change = contrast(baseline.score, tried.score, moves(baseline.plan, tried.plan))
    if (
        more := len(tried.assessment.figures.overfull_rooms) - len(baseline.assessment.figures.overfull_rooms)
    ) > 0:
        st.warning(f"It leaves {counted(more, 'more room')} over-full.", icon=":material/warning:")
    with st.container(gap="xsmall"):
        what_changed(tried.problem, change, since=since)


def _refusal(session: Session, tried: Work, attempt: Attempt) -> None:
    causes = [md(shortage.message) for shortage in tried.assessment.shortages if shortage.blocking]
    st.error(" ".join((*causes[:1], "Then no plan could meet the hard rules.")), icon=":material/block:")
    explain(session, tried.problem, attempt.result.explanation, leading=False, what_if=attempt.settings)
