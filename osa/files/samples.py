"""Made-up problems to try the product on."""

from dataclasses import dataclass
from pathlib import Path

from osa.files.loading import Loaded, load_paths
from osa.rules.aim import Aim

_PACKAGE = Path(__file__).parents[1]


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str
    aim: Aim | None = None
    """One with no rules of its own opens with those that are suggested for this, as an upload does."""

    @property
    def path(self) -> Path:
        """Inside the package once it is installed, and beside it in a checkout.

        A sample with drawings has no workbook, and is its folder.
        """
        installed = _PACKAGE / "sample_data"
        folder = (installed if installed.is_dir() else _PACKAGE.parent / "sample_data") / self.key
        workbook = folder.with_suffix(".xlsx")
        return workbook if workbook.exists() else folder

    def load(self) -> Loaded:
        return load_paths([self.path], aim=self.aim)


SAMPLES = {
    sample.key: sample
    for sample in (
        Sample(
            "open_plan",
            "Open-plan office",
            "A made-up firm at 150 desks, with eight joiners to seat.",
            Aim.LEAST_MOVES,
        ),
        Sample("company", "Company with teams", "A made-up company of nine teams, with a few rules."),
        Sample("hybrid", "Hybrid company", "A made-up insurer whose people share desks. A floor can go."),
        Sample("drawn_office", "Office on a floor plan", "A made-up firm on two drawn floors."),
        Sample("small_office", "Small office", "A made-up studio on two floors. It solves at once."),
        Sample("department", "Department", "A made-up department of 150, whose wishes conflict."),
        Sample("move", "Office move", "A made-up office that gains a team and loses a floor."),
    )
}
