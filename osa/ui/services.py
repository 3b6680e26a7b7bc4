"""What every tab of one server shares: the store, the job runner, and datasets already read."""

import os
from pathlib import Path

import streamlit as st

from osa.files import Dataset, InputError
from osa.jobs import Runner
from osa.planning.problem import Problem
from osa.store import Store, StoreError
from osa.store.database import default_folder


def store() -> Store:
    return _store(default_folder())


def runner() -> Runner:
    return _runner(default_folder())


@st.cache_resource(max_entries=12, show_spinner=False)
def dataset(key: str) -> Dataset:
    if not key:
        return Dataset()
    try:
        return Dataset.from_json(store().datasets.get(key))
    except InputError as error:
        raise StoreError(str(error)) from error


@st.cache_resource(max_entries=12, show_spinner=False)
def problem(key: str) -> Problem | None:
    """The problem as the files state it, or nothing while they are absent or faulty."""
    try:
        return dataset(key).problem() if key else None
    except InputError:
        return None


@st.cache_resource(show_spinner=False)
def _store(folder: Path) -> Store:
    return Store(folder)


@st.cache_resource(show_spinner=False, on_release=Runner.close)
def _runner(folder: Path) -> Runner:
    threads = os.environ.get("OSA_THREADS", "")
    return Runner(_store(folder), int(threads) if threads.isdecimal() else None)
