"""Imports run one way, as docs/architecture.md draws them."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CORE = ("model", "rules", "planning", "wording", "desks", "analysis")
"""Each may import those before it, and everything else may import them all."""
MAY_IMPORT = {layer: set(CORE[:place]) for place, layer in enumerate(CORE)} | {
    "files": {*CORE},
    "solver": {*CORE},
    "charts": {*CORE},
    "report": {*CORE, "charts"},
    "store": {*CORE},
    "jobs": {*CORE, "files", "solver", "store"},
    "server": set(),
    "session": {*CORE, "files", "report", "store", "jobs"},
    "ui": {*CORE, "files", "charts", "store", "jobs", "session"},
    "cli": {*CORE, "files", "solver", "server"},
}
ONLY_IN = {"streamlit": {"ui", "server"}, "highspy": {"solver"}, "numba": {"solver"}, "sqlite3": {"store"}}


def imports(layer):
    for path in [*(ROOT / "osa" / layer).rglob("*.py"), *(ROOT / "osa").glob(f"{layer}.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_every_table_on_a_page_has_our_download_in_place_of_streamlits():
    def calls(tree, *names):
        found = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
        return {call for call in found if ast.unparse(call.func).rpartition(".")[2] in names}

    for path in [*ROOT.glob("osa/ui/**/*.py"), *ROOT.glob("pages/*.py")]:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        blocks = (node for node in ast.walk(tree) if isinstance(node, ast.With))
        ours = [block for block in blocks if calls(block.items[0], "downloadable")]
        tables = "dataframe", "data_editor"
        assert calls(tree, *tables) == set().union(*(calls(block, *tables) for block in ours)), path


def test_every_part_of_the_package_is_a_layer():
    parts = {path.relative_to(ROOT / "osa").parts[0].removesuffix(".py") for path in ROOT.glob("osa/**/*.py")}
    assert parts - {"__init__", "__main__"} == set(MAY_IMPORT)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_lies_below_it(layer):
    found = list(imports(layer))
    assert {name[1] for name in found if name[0] == "osa"} - {layer} <= MAY_IMPORT[layer]
    assert all(layer in ONLY_IN.get(name[0], {layer}) for name in found)
    assert not any(name[0] == "pickle" for name in found)


def test_pages_change_the_work_only_through_the_named_actions_of_the_session():
    paths = [*(ROOT / "osa" / "ui").rglob("*.py"), *(ROOT / "pages").glob("*.py")]
    used = {
        name for path in paths for name in re.findall(r"\bsession\.(\w+)", path.read_text(encoding="utf-8"))
    }
    assert "rules" in used and used.isdisjoint({"step", "adjust", "revise", "arrive", "store"})
