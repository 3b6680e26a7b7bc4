"""Files in and out: bytes → cells → tables → problem, and plan → workbook."""

from osa.files.blank import template
from osa.files.dataset import Dataset
from osa.files.faults import Fault, InputError
from osa.files.loading import Loaded, load, load_paths
from osa.files.samples import SAMPLES
from osa.files.workbook import write_workbook

__all__ = [
    "SAMPLES",
    "Dataset",
    "Fault",
    "InputError",
    "Loaded",
    "load",
    "load_paths",
    "template",
    "write_workbook",
]
