"""Parts of a page that plain JavaScript draws."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import streamlit as st


def component_beside(module_file: str) -> Callable[..., object]:
    """From the script and the style sheet that are named as the module is."""
    path = Path(module_file)
    js, css = (_source(path.with_suffix(suffix)) for suffix in (".js", ".css"))
    return st.components.v2.component(f"osa.{path.stem}", js=js, css=css)


@cache
def _source(path: Path) -> str:
    return path.read_text(encoding="utf-8")
