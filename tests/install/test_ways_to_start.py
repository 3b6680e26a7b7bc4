"""Every way to install and start the dashboard gives the same whole, private one."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
from served import ROOT, lend_compiled_solver, served
from streamlit.proto.NewSession_pb2 import Config

from osa.files import SAMPLES
from osa.files.formats.limits import FILE_BYTES, MB

SETTINGS = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]


def run(*command, cwd, env=None):
    done = subprocess.run(command, cwd=cwd, env=os.environ | (env or {}), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(requirement, folder, offline):
    """Install into a new environment, and return its folder of programs."""
    venv.create(folder / "env", symlinks=os.name != "nt")
    programs = Path(sysconfig.get_path("scripts", "venv", {"base": folder / "env"}))
    pip = (programs / "python", "-m", "pip")
    run(
        *pip,
        "install",
        "--ignore-installed",
        "--no-deps",
        "--no-compile",
        requirement,
        cwd=folder,
        env=offline,
    )
    # The borrowed libraries come after the environment's own, since they include the checkout's OSA.
    own = Path(sysconfig.get_path("purelib", "venv", {"base": folder / "env"}))
    (own / "borrowed.pth").write_text(offline["PYTHONPATH"].replace(os.pathsep, "\n"))
    lend_compiled_solver(own / "osa")
    return programs


@pytest.fixture(scope="module")
def checkout(copy_checkout):
    return copy_checkout()


@pytest.fixture(scope="module")
def wheel(checkout):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", checkout.parent, cwd=checkout)
    return next(checkout.parent.glob("*.whl"))


@pytest.fixture(scope="module")
def from_wheel(wheel, offline, tmp_path_factory):
    return install(wheel, tmp_path_factory.mktemp("wheel"), offline)


@pytest.fixture(scope="module")
def from_git(checkout, offline, tmp_path_factory):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@osa.invalid", "-c", "commit.gpgsign=false")
    for step in (["init"], ["add", "."], ["commit", "-m", "Everything"]):
        run(*git, *step, cwd=checkout)
    return install(f"git+{checkout.as_uri()}", tmp_path_factory.mktemp("git"), offline)


@pytest.fixture(scope="module", params=["run.py", "streamlit run", "from_wheel"])
def dashboard(request, checkout, offline, tmp_path_factory):
    """Started from a folder that has nothing to do with the checkout."""
    if request.param == "run.py":
        venv.create(checkout / ".venv", symlinks=os.name != "nt")  # test_launcher.py waits for a full one
        command = [sys.executable, checkout / "run.py"]
    elif request.param == "streamlit run":
        command = [sys.executable, "-m", "streamlit", "run", checkout / "app.py"]
    else:
        command = [request.getfixturevalue(request.param) / "osa"]
    environment = offline if request.param == "run.py" else {}
    with served(command, tmp_path_factory.mktemp("elsewhere"), **environment) as running:
        yield running


def test_it_listens_on_this_machine_only(dashboard):
    assert dashboard.listens_on() == {"127.0.0.1"}


def test_it_refuses_a_session_under_a_foreign_host(dashboard):
    assert dashboard.handshake(Host=f"localhost:{dashboard.port}") == 101
    assert dashboard.handshake(Host=f"osa.invalid:{dashboard.port}") in (400, 403)


def test_it_refuses_a_foreign_host_on_plain_requests_and_another_sites_session(dashboard):
    assert dashboard.get("/", Host="osa.invalid").status == 400
    assert dashboard.handshake(Origin="https://osa.invalid") == 403
    assert dashboard.reached_outside() == []


def test_the_browser_is_given_the_theme_and_the_safe_settings(dashboard):
    session = next(m.new_session for m in dashboard.visit() if m.HasField("new_session"))
    assert not session.config.gather_usage_stats
    assert session.config.toolbar_mode == Config.ToolbarMode.VIEWER
    assert session.custom_theme.light.primary_color == SETTINGS["theme"]["light"]["primaryColor"]
    assert session.custom_theme.dark.primary_color == SETTINGS["theme"]["dark"]["primaryColor"]


def test_every_page_draws_and_nothing_outside_is_contacted(dashboard):
    for page in (ROOT / "pages").glob("[!_]*.py"):
        messages = dashboard.visit(page.stem)
        elements = {message.delta.new_element.WhichOneof("type") for message in messages}
        assert "heading" in elements and "exception" not in elements, page.name
        assert not any(message.HasField("page_not_found") for message in messages), page.name
    assert dashboard.reached_outside() == []


def test_the_upload_limit_is_that_of_the_readers(dashboard):
    elements = [message.delta.new_element for message in dashboard.visit()]
    limits = {e.file_uploader.max_upload_size_mb for e in elements if e.HasField("file_uploader")}
    assert limits == {FILE_BYTES // MB}


def test_the_wheel_adds_no_name_but_osa(wheel):
    with zipfile.ZipFile(wheel) as archive:
        assert {name.split("/")[0] for name in archive.namelist()} == {"osa", f"osa-{VERSION}.dist-info"}


def test_the_wheel_holds_every_file_of_the_package_and_every_sample(wheel, checkout):
    files = [
        path for name in ("osa", "sample_data") for path in (checkout / name).rglob("*") if path.is_file()
    ]
    wanted = {path.relative_to(checkout).as_posix() for path in files if "__pycache__" not in path.parts}
    with zipfile.ZipFile(wheel) as archive:
        assert {f"osa/{name.removeprefix('osa/')}" for name in wanted} <= set(archive.namelist())


def test_installing_from_git_gives_the_very_files_of_the_wheel(from_git, from_wheel, tmp_path):
    def files(programs):
        package = Path(sysconfig.get_path("purelib", "venv", {"base": programs.parent})) / "osa"
        found = (path for path in package.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
        return {path.relative_to(package): path.read_bytes() for path in found}

    assert Path("dashboard", "app.py") in files(from_git)
    assert files(from_git) == files(from_wheel)
    assert VERSION in run(from_git / "osa", "--version", cwd=tmp_path, env={"PYTHONPATH": ""})


def test_an_installed_osa_knows_its_version_and_solves_every_sample(from_wheel, tmp_path):
    programs, alone = from_wheel, {"PYTHONPATH": ""}
    assert VERSION in run(programs / "osa", "--version", cwd=tmp_path, env=alone)
    script = """
import json, threading, osa
from osa.files import SAMPLES

def first_plan(path):
    enough = threading.Event()
    look = lambda best: best.plan and enough.set()
    return osa.solve(osa.read(path), time_limit=3600, stop=enough, on_progress=look)

print(json.dumps({str(sample.path): first_plan(sample.path).score.valid for sample in SAMPLES.values()}))
"""
    solved = json.loads(run(programs / "python", "-c", script, cwd=tmp_path, env=alone))
    assert list(solved.values()) == [True] * len(SAMPLES)
    assert all(Path(path).is_relative_to(programs.parent) for path in solved)
    smallest = next(path for path in solved if "small_office" in path)
    assert json.loads(run(programs / "osa", "solve", smallest, "--json", cwd=tmp_path, env=alone))[
        "allocation"
    ]
