"""What leaves the app. Each file is made only when its button is pressed."""

import streamlit as st

from osa.files import write_workbook
from osa.report import write_report
from osa.ui.controller import Controller
from osa.ui.savings import latest
from osa.ui.scored_work import ScoredWork


def workbook_button(controller: Controller, work: ScoredWork, label: str = "Workbook (Excel)") -> None:
    dataset = controller.dataset
    st.download_button(
        label,
        lambda: write_workbook(dataset, work.settings, work.result, by_hand=work.edited),
        "plan.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/table_view:",
        on_click="ignore",
    )


def report_button(controller: Controller, work: ScoredWork) -> None:
    savings = latest(controller, work)
    st.download_button(
        "Report (web page)",
        lambda: write_report(work.problem, work.result, by_hand=work.edited, savings=savings),
        "plan.html",
        "text/html",
        icon=":material/description:",
        on_click="ignore",
    )
