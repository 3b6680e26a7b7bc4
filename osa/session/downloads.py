"""What leaves the app. Each is given as the way to make it, since making it takes seconds."""

from collections.abc import Callable
from functools import partial

from osa.files import write_workbook
from osa.report import write_report
from osa.session.bench import Actions
from osa.session.findings import Findings


class Downloads(Actions):
    def workbook(self) -> Callable[[], bytes]:
        work, dataset = self._work, self._bench.dataset
        return partial(write_workbook, dataset, work.settings, work.result, by_hand=work.assessment.by_hand)

    def report(self) -> Callable[[], str]:
        work, savings = self._work, Findings(self._bench).savings()
        return partial(
            write_report,
            work.problem,
            work.result,
            by_hand=work.assessment.by_hand,
            savings=savings,
            caveat=self._bench.dataset.caveat,
        )
