"""What leaves the app. Each file is made only when its button is pressed."""

import streamlit as st

from osa.files import write_workbook
from osa.report import write_report
from osa.session import Session
from osa.session.work import Work
from osa.ui.savings import latest


def workbook_button(session: Session, work: Work, label: str = "Workbook (Excel)") -> None:
    dataset = session.dataset
    st.download_button(
        label,
        lambda: write_workbook(dataset, work.settings, work.result, by_hand=work.assessment.by_hand),
        "plan.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/table_view:",
        on_click="ignore",
    )


def report_button(session: Session, work: Work) -> None:
    savings = latest(session, work)
    st.download_button(
        "Report (web page)",
        lambda: write_report(work.problem, work.result, by_hand=work.assessment.by_hand, savings=savings),
        "plan.html",
        "text/html",
        icon=":material/description:",
        on_click="ignore",
    )
