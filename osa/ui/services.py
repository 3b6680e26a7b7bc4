"""What every tab of one server shares: the store with the datasets already read, and the job runner."""

import os
from pathlib import Path

import streamlit as st

from osa.jobs import Runner
from osa.session import Library
from osa.store import Store
from osa.store.database import default_folder


def library() -> Library:
    return _library(default_folder())


def runner() -> Runner:
    return _runner(default_folder())


@st.cache_resource(show_spinner=False)
def _library(folder: Path) -> Library:
    return Library(Store(folder))


@st.cache_resource(show_spinner=False, on_release=Runner.close)
def _runner(folder: Path) -> Runner:
    threads = os.environ.get("OSA_THREADS", "")
    return Runner(_library(folder).store, int(threads) if threads.isdecimal() else None)
