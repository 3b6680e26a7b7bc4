"""A plan as one HTML file, for someone who will never open the app."""

from osa.report.page import write_report

__all__ = ["write_report"]
