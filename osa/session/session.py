"""Everything that a planner can do, by group."""

from osa.jobs import Runner
from osa.session.bench import Bench, Tab
from osa.session.data import Data
from osa.session.downloads import Downloads
from osa.session.findings import Findings
from osa.session.history import History
from osa.session.intake import Intake
from osa.session.library import Library
from osa.session.rules import Rules
from osa.session.scenarios import Scenarios
from osa.session.seating import Seating
from osa.session.solving import Solving


class Session(Bench):
    """Made afresh for each run of a page.

    Actions are safe as widget callbacks: one that is refused returns False, and the next run says why.
    Called from the body of a page, they need a rerun after them.
    """

    def __init__(self, tab: Tab, library: Library, runner: Runner) -> None:
        super().__init__(tab, library, runner)
        self.intake = Intake(self)
        self.data = Data(self)
        self.rules = Rules(self)
        self.seating = Seating(self)
        self.solving = Solving(self)
        self.findings = Findings(self)
        self.scenarios = Scenarios(self)
        self.history = History(self)
        self.downloads = Downloads(self)
