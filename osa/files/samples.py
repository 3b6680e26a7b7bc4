"""Made-up problems to try the product on."""

from dataclasses import dataclass
from pathlib import Path

from osa.files.loading import Loaded, load_paths

_PACKAGE = Path(__file__).parents[1]


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str

    @property
    def path(self) -> Path:
        """Inside the package once it is installed, and beside it in a checkout."""
        installed = _PACKAGE / "sample_data"
        return (installed if installed.is_dir() else _PACKAGE.parent / "sample_data") / f"{self.key}.xlsx"

    def load(self) -> Loaded:
        return load_paths([self.path])


SAMPLES = {
    sample.key: sample
    for sample in (
        Sample("small_office", "Small office", "A made-up studio on two floors. It solves at once."),
        Sample("department", "Department", "A made-up department of 150, where not every wish can be met."),
        Sample("move", "Office move", "A made-up head office that must take in a team and close a floor."),
    )
}
