"""Files in and out: bytes → cells → tables → problem, and plan → workbook."""

from osa.files.dataset import Dataset
from osa.files.faults import Fault, InputError
from osa.files.loading import Loaded, load, load_paths

__all__ = ["Dataset", "Fault", "InputError", "Loaded", "load", "load_paths"]
