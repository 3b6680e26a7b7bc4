"""What `osa` and `run.py` add to Streamlit's own server."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress

import psutil
import pytest
from dashboard_driver import PATIENCE
from served import ROOT, served

OSA = [sys.executable, "-m", "osa"]
PROXY = "https://proxy.invalid"


@pytest.fixture(scope="module")
def dashboard(tmp_path_factory):
    """Started while the usual port is taken, by a user who has set up a proxy as docs/install.md says."""
    home = tmp_path_factory.mktemp("user")
    (home / ".streamlit").mkdir()
    (home / ".streamlit" / "config.toml").write_text(
        f'[server]\ncorsAllowedOrigins = ["{PROXY}"]\naddress = "0.0.0.0"\n'
        'allowedHosts = ["*", "*.invalid", "listed.invalid"]\n'
    )
    with ExitStack() as squatting:
        with suppress(OSError):  # taken already, which does as well
            squatting.enter_context(socket.create_server(("127.0.0.1", 8501)))
        with served([*OSA, "--threads", "3"], home, PYTHONPATH=str(ROOT)) as running:
            yield running


def test_with_the_usual_port_taken_it_serves_on_another(dashboard):
    assert dashboard.port != 8501
    assert dashboard.get("/").status == 200


def test_the_number_of_threads_reaches_the_worker(dashboard):
    dashboard.visit()
    commands = [child.cmdline()[-2:] for child in psutil.Process(dashboard.process.pid).children()]
    assert ["osa.jobs.worker", "3"] in commands


def test_a_users_settings_for_other_streamlit_apps_do_not_expose_it(dashboard):
    assert dashboard.listens_on() == {"127.0.0.1"}


@pytest.mark.parametrize("path", ["/", "/plan", "/_stcore/health", "/media/plan.xlsx"])
def test_no_request_under_a_foreign_host_is_answered(dashboard, path):
    assert dashboard.get(path, Host="osa.invalid").status == 400


def test_another_site_is_refused_without_a_look_up_outside(dashboard):
    assert dashboard.handshake(Origin="https://osa.invalid") == 403
    assert dashboard.reached_outside() == []


def test_its_own_page_and_a_named_proxy_are_let_in(dashboard):
    assert dashboard.handshake(Origin=dashboard.url) == 101
    assert dashboard.handshake(Origin=PROXY) == 101


@pytest.mark.parametrize("host", ["proxy.invalid", "Proxy.Invalid:443", "listed.invalid"])
def test_a_public_name_that_the_user_listed_is_let_in(dashboard, host):
    assert dashboard.get("/", Host=host).status == 200
    assert dashboard.handshake(Host=host, Origin=f"https://{host}") == 101
    assert dashboard.handshake(Host=host, Origin="https://osa.invalid") == 403
    assert dashboard.reached_outside() == []


@pytest.mark.parametrize(
    "origin", ["http://proxy.invalid", "https://proxy.invalid:8443", "null", "https://["]
)
def test_an_origin_that_only_resembles_the_proxy_is_refused(dashboard, origin):
    assert dashboard.handshake(Origin=origin) == 403


def test_a_port_that_cannot_be_had_gets_a_clear_message():
    with socket.create_server(("127.0.0.1", 0)) as squatter:
        port = squatter.getsockname()[1]
        done = subprocess.run(
            [*OSA, "--port", str(port)], cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE
        )
    assert done.returncode == 2
    assert done.stderr.startswith(f"Port {port} is in use")


@pytest.mark.skipif(os.name == "nt", reason="Ctrl+C cannot be sent to one process on Windows")
def test_it_serves_on_the_port_asked_for_until_ctrl_c(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with served([*OSA, "--port", str(port)], tmp_path, PYTHONPATH=str(ROOT)) as running:
        assert running.port == port
        assert running.get("/").status == 200
        running.process.send_signal(signal.SIGINT)
        assert running.process.wait(PATIENCE) == 0
    assert "Traceback" not in (tmp_path / "output.log").read_text()


def test_a_page_that_fails_shows_neither_traceback_nor_data(tmp_path):
    shutil.copytree(ROOT / ".streamlit", tmp_path / "app" / ".streamlit")
    (tmp_path / "app" / "app.py").write_text("raise KeyError('Amara Okafor')")
    with served([sys.executable, "-m", "streamlit", "run", "app/app.py"], tmp_path) as running:
        elements = [message.delta.new_element for message in running.visit()]
    (shown,) = (element.exception for element in elements if element.HasField("exception"))
    assert not shown.stack_trace and "Amara" not in str(shown)


def test_it_will_not_serve_from_a_copy_that_lost_its_settings(tmp_path):
    shutil.copytree(ROOT / "osa", tmp_path / "osa", ignore=shutil.ignore_patterns("__pycache__"))
    done = subprocess.run(OSA, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2
    assert "config.toml is missing" in done.stderr
