"""Plans as Plotly figures. Each takes plain text and escapes it itself; none needs Streamlit."""

from osa.charts.floors import drawn_floors, floor_plan
from osa.charts.order import floors_in_order
from osa.charts.penalty import penalty_bars
from osa.charts.rooms import heatmap
from osa.charts.stack import stack_plan
from osa.charts.sweep import SweepPoint, sweep_plot
from osa.charts.tiles import MOST_LABELLED_ROOMS

__all__ = [
    "MOST_LABELLED_ROOMS",
    "SweepPoint",
    "drawn_floors",
    "floor_plan",
    "floors_in_order",
    "heatmap",
    "penalty_bars",
    "stack_plan",
    "sweep_plot",
]
