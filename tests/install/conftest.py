"""Real environments made by real pip, which borrows this one's libraries rather than downloading them."""

import os
import shutil
import sysconfig

import pytest
from served import ROOT, lend_compiled_solver


@pytest.fixture(scope="session")
def offline():
    """Environment variables under which pip finds every requirement installed already."""
    return {
        "PYTHONPATH": os.pathsep.join({sysconfig.get_path("purelib"), sysconfig.get_path("platlib")}),
        "PIP_NO_INDEX": "1",
        "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this one backwards: 0 turns isolation off
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
    }


@pytest.fixture(scope="session")
def copy_checkout(tmp_path_factory):
    def copy():
        target = tmp_path_factory.mktemp("copy") / "a checkout"
        left_out = shutil.ignore_patterns(".git", ".venv", "*_cache", "__pycache__", ".hypothesis", "results")
        shutil.copytree(ROOT, target, ignore=left_out)
        lend_compiled_solver(target / "osa")
        return target

    return copy
