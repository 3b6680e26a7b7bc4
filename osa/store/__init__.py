"""Workspaces, scenarios, history and running solves, kept in one SQLite file."""

from osa.store.database import StoreError
from osa.store.records import (
    Attempt,
    Found,
    Job,
    Phase,
    Purpose,
    Saved,
    SavingsTask,
    Snapshot,
    SolveTask,
    Step,
    SweepTask,
    Task,
    TrialTask,
    Workspace,
)
from osa.store.store import Store
from osa.store.workspaces import ChangedElsewhere

__all__ = [
    "Attempt",
    "ChangedElsewhere",
    "Found",
    "Job",
    "Phase",
    "Purpose",
    "Saved",
    "SavingsTask",
    "Snapshot",
    "SolveTask",
    "Step",
    "Store",
    "StoreError",
    "SweepTask",
    "Task",
    "TrialTask",
    "Workspace",
]
