"""The set-up in docs/install.md, taken from that page and run through a real nginx on loopback."""

import base64
import http.client
import os
import re
import shutil
import socket
import ssl
import subprocess
import sys
import textwrap
from contextlib import contextmanager

import pytest
from dashboard_driver import PATIENCE, wait_until
from served import ROOT, UPGRADE, served

NAME = "osa.example.org"
SIGNED_IN = {"Authorization": "Basic " + base64.b64encode(b"planner:secret").decode()}
NGINX = shutil.which("nginx", path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))


def documented(language):
    page = (ROOT / "docs" / "install.md").read_text(encoding="utf-8")
    return textwrap.dedent(re.search(rf"```{language}\n(.*?) *```", page, re.DOTALL)[1])


@pytest.fixture(scope="module")
def dashboard(tmp_path_factory):
    if not (NGINX and shutil.which("openssl")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nginx or openssl is not installed")
    home = tmp_path_factory.mktemp("user")
    (home / ".streamlit").mkdir()
    # As it would be copied from a browser's address bar.
    (home / ".streamlit" / "config.toml").write_text(documented("toml").replace(NAME, f"{NAME}/"))
    with served([sys.executable, "-m", "osa"], home, PYTHONPATH=str(ROOT)) as running:
        yield running


@contextmanager
def nginx(folder, dashboard, extra):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    certificate = f"req -x509 -newkey ed25519 -nodes -subj /CN={NAME} -keyout osa.key -out osa.pem"
    subprocess.run(["openssl", *certificate.split()], cwd=folder, check=True, capture_output=True)
    (folder / "osa.htpasswd").write_text("planner:{PLAIN}secret\n")
    site = re.sub(r"/etc/\w+/", "", documented("nginx"))
    site = site.replace("listen 443", f"listen 127.0.0.1:{port}").replace(
        ":8501;", f":{dashboard.port};{extra}"
    )
    scratch = "".join(
        f"{use}_temp_path {use};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    alone = "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}"
    (folder / "nginx.conf").write_text(f"{alone} http {{ access_log off; {scratch} {site} }}")

    def status(path, **headers):
        trusted = ssl.create_default_context(cafile=folder / "osa.pem")
        trusted.check_hostname = False
        connection = http.client.HTTPSConnection("127.0.0.1", port, timeout=PATIENCE, context=trusted)
        connection.request("GET", path, headers={"Host": NAME} | headers)
        with connection.getresponse() as response:
            return response.status

    def listening():
        assert process.poll() is None, "nginx did not start"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf"]) as process:
        try:
            wait_until(listening)
            yield status
        finally:
            process.kill()


@pytest.mark.parametrize("extra", ["", "proxy_set_header Host $host;"], ids=["own host", "public host"])
def test_whoever_signs_in_gets_the_page_and_a_session(dashboard, tmp_path, extra):
    with nginx(tmp_path, dashboard, extra) as status:
        assert status("/") == 401
        assert status("/", **SIGNED_IN) == 200
        assert status("/_stcore/health", Origin=f"https://{NAME}", **SIGNED_IN) == 200
        assert status("/_stcore/stream", Origin=f"https://{NAME}", **SIGNED_IN | UPGRADE) == 101
        assert status("/_stcore/stream", Origin="https://osa.invalid", **SIGNED_IN | UPGRADE) == 403
    assert dashboard.reached_outside() == []
