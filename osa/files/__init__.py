"""Files in and out: bytes → cells → tables → problem, and plan → workbook."""

from osa.files.dataset import Dataset
from osa.files.export.template import template
from osa.files.export.workbook import write_workbook
from osa.files.faults import Fault, InputError
from osa.files.loading import Loaded, load, load_paths
from osa.files.samples import SAMPLES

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
