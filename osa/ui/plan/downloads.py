"""What leaves the app. Each file is made only when its button is pressed."""

import streamlit as st

from osa.files import write_workbook
from osa.report import write_report
from osa.ui.desk import Desk
from osa.ui.study import Study


def workbook_button(desk: Desk, study: Study, label: str = "Workbook (Excel)") -> None:
    dataset = desk.dataset
    st.download_button(
        label,
        lambda: write_workbook(dataset, study.settings, study.result),
        "plan.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/table_view:",
        on_click="ignore",
    )


def report_button(study: Study) -> None:
    st.download_button(
        "Report (web page)",
        lambda: write_report(study.problem, study.result),
        "plan.html",
        "text/html",
        icon=":material/description:",
        on_click="ignore",
    )
