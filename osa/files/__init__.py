"""Files in and out: bytes → cells → tables → problem, and plan → workbook."""

from osa.files.dataset import Dataset
from osa.files.export.disk import SaveError, save, save_nearby
from osa.files.export.template import template
from osa.files.export.workbook import write_workbook
from osa.files.faults import Fault, InputError
from osa.files.guessing.suggestions import Suggestion
from osa.files.guessing.workplaces import RoomSort
from osa.files.loading import Loaded, load, load_paths
from osa.files.newer.turnover import Turnover, turnover
from osa.files.samples import SAMPLES

__all__ = [
    "SAMPLES",
    "Dataset",
    "Fault",
    "InputError",
    "Loaded",
    "RoomSort",
    "SaveError",
    "Suggestion",
    "Turnover",
    "load",
    "load_paths",
    "save",
    "save_nearby",
    "template",
    "turnover",
    "write_workbook",
]
