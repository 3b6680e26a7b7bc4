"""What leaves the app. Each file is made only when its button is pressed."""

import streamlit as st

from osa.session import Session


def workbook_button(session: Session, label: str = "Workbook (Excel)") -> None:
    st.download_button(
        label,
        session.downloads.workbook(),
        "plan.xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        icon=":material/table_view:",
        on_click="ignore",
    )


def report_button(session: Session) -> None:
    st.download_button(
        "Report (web page)",
        session.downloads.report(),
        "plan.html",
        "text/html",
        icon=":material/description:",
        on_click="ignore",
    )
    st.caption("One page with the charts, to send or print. It opens without OSA.")
    if session.findings.savings_are_of_other_data():
        st.caption(
            "It leaves out the table of spare space, since the data has changed. Find out again first."
        )
