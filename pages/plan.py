from osa.ui.page import needs_data, page
from osa.ui.plan.header import header
from osa.ui.plan.lists import move_list, who_is_where
from osa.ui.plan.rooms import rooms
from osa.ui.plan.seating import seating
from osa.ui.plan.stack import is_of_teams, stack
from osa.ui.violations import VIOLATED, violated_constraints
from osa.ui.widgets import lazy_tabs

with page("Plan") as session:
    work = needs_data(session, "this is where you see who goes where, and which constraints are violated.")
    header(session, work)
    if work.plan:
        tabs = {
            "Rooms": rooms,
            VIOLATED: violated_constraints,
            "Who is where": who_is_where,
            "Move list": move_list,
            "Stack plan": stack,
        }
        if work.problem.desks:
            tabs = {"Seating chart": seating} | tabs
        elif is_of_teams(work.problem):
            tabs = {"Stack plan": stack} | tabs
        lazy_tabs(tabs, session, work)
