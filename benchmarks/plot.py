"""Penalty and bound against time, one panel a case."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots
from trial import Trial

COLUMNS = 4
SOLVERS = {"osa": ("OSA", "#0072B2"), "paper": ("Paper's rows", "#D55E00"), "cpsat": ("CP-SAT", "#009E73")}


def plot(traces: dict[str, dict[str, Trial]]) -> go.Figure:
    rows = -(-len(traces) // COLUMNS)
    figure = make_subplots(rows, COLUMNS, subplot_titles=list(traces), vertical_spacing=0.3 / rows)
    for number, trials in enumerate(traces.values()):
        cell = {"row": number // COLUMNS + 1, "col": number % COLUMNS + 1}
        for solver, trial in trials.items():
            name, colour = SOLVERS[solver]
            seconds = [max(step[0], 0.1) for step in trial.steps]
            for place, what, dash in ((1, "penalty", "solid"), (2, "bound", "dot")):
                figure.add_scatter(
                    x=seconds,
                    y=[step[place] for step in trial.steps],
                    name=f"{name}: {what}",
                    legendgroup=f"{name} {what}",
                    showlegend=number == 0,
                    mode="lines",
                    line={"color": colour, "dash": dash, "shape": "hv"},
                    **cell,
                )
        figure.update_yaxes(range=[0, 3 * trials["osa"].penalty() + 100], **cell)
    ticks = [0.1, 1, 10, 60]
    figure.update_xaxes(type="log", range=[-1, 1.8], tickvals=ticks, ticktext=[f"{t} s" for t in ticks])
    figure.update_annotations(font_size=13)
    return figure.update_layout(
        template="plotly_white", height=210 * rows + 100, legend={"orientation": "h", "y": -0.05}
    )
