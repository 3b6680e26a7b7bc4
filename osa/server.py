"""Serves the dashboard to this machine alone. The settings are in `.streamlit/config.toml`."""

import os
import socket
import sys
import threading
import tomllib
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_PACKAGE = Path(__file__).resolve().parent
_INSTALLED = _PACKAGE / "dashboard" / "app.py"
APP = _INSTALLED if _INSTALLED.exists() else _PACKAGE.parent / "app.py"
_SETTINGS = APP.parent / ".streamlit" / "config.toml"

_NOTHING_FROM_OUTSIDE = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'"


def serve(port: int | None, threads: int | None = None) -> int:
    """Serve until interrupted, and return the exit status. With no port, take the first free from 8501."""
    if not _SETTINGS.is_file():  # Streamlit's own defaults would serve the whole network
        print(f"{_SETTINGS} is missing. Copy or install OSA again, with its hidden folders.", file=sys.stderr)
        return 2
    if port is not None and (fault := _port_fault(port)):
        print(f"{fault} Choose another with --port, or leave it out to take a free one.", file=sys.stderr)
        return 2
    if threads:
        os.environ["OSA_THREADS"] = str(threads)  # The pages read it, as they do under `streamlit run`.
    sys.argv = [str(APP)]  # Streamlit looks for its settings beside the program that was run
    app = st.App(APP, middleware=GUARDS, lifespan=_opening_browser)
    with suppress(KeyboardInterrupt):
        app.run(config={} if port is None else {"server.port": port})
    return 0


class _Guard:
    """Closes what Streamlit's settings leave open, and lets in the proxy that the user has named.

    Streamlit checks the Host header of WebSockets only, and asks an outside service for this machine's
    address before it refuses a foreign Origin. It also lets a page load from anywhere.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._origins = set(filter(None, map(_origin, st.get_option("server.corsAllowedOrigins"))))
        public = {origin.host for origin in self._origins} | set(map(_host, _users_own_hosts()))
        self._public = {host for host in public if host and "*" not in host}
        self._patterns = [pattern.strip().lower() for pattern in st.get_option("server.allowedHosts")]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["Content-Security-Policy"] = _NOTHING_FROM_OUTSIDE
            await send(message)

        app = self._app if scope["type"] == "lifespan" else self._checked(scope)
        await app(scope, receive, send_with_policy)

    def _checked(self, scope: Scope) -> ASGIApp:
        headers = MutableHeaders(scope=scope)
        if self._is_from_another_site(headers):
            return PlainTextResponse("Invalid origin header", 403)
        host = _host(headers.get("host", ""))
        if host and any(fnmatchcase(host, pattern) for pattern in self._patterns):
            return self._app
        if host not in self._public:
            return PlainTextResponse("Invalid host header", 400)
        if scope["type"] == "websocket":  # Streamlit would check again, against a list that lacks this name.
            headers["host"] = "localhost"
            headers["origin"] = "http://localhost"
        return self._app

    def _is_from_another_site(self, headers: Headers) -> bool:
        origin = headers.get("origin")
        if origin is None or _origin(origin) in self._origins:
            return False
        return origin.partition("://")[2] != headers.get("host")


GUARDS = (Middleware(_Guard),)


class _Origin(NamedTuple):
    scheme: str
    host: str
    port: int | None


def _origin(address: str) -> _Origin | None:
    """The same however it is written: with capitals, a closing slash or the usual port."""
    try:
        parts = urlsplit(address.strip())
        port = parts.port or {"http": 80, "https": 443}.get(parts.scheme)
    except ValueError:
        return None
    return _Origin(parts.scheme, parts.hostname, port) if parts.hostname and "@" not in parts.netloc else None


def _host(text: str) -> str:
    origin = _origin(text if "://" in text else f"//{text}")
    return origin.host if origin else ""


def _users_own_hosts() -> list[str]:
    """Streamlit drops these, since the settings beside app.py win."""
    try:
        with (Path.home() / ".streamlit" / "config.toml").open("rb") as file:
            hosts = tomllib.load(file)["server"]["allowedHosts"]
    except (OSError, RuntimeError, ValueError, KeyError, TypeError):
        return []
    return [str(host) for host in hosts] if isinstance(hosts, list) else []


def _port_fault(port: int) -> str | None:
    try:
        socket.create_server(("127.0.0.1", port)).close()
    except OverflowError:
        return f"There is no port {port}: they end at 65535."
    except OSError:
        return f"Port {port} is in use or reserved."
    return None


@asynccontextmanager
async def _opening_browser(_: st.App) -> AsyncIterator[None]:
    """Open the dashboard for a person at a desktop, but not for a script or a service."""
    desktop = sys.platform in ("win32", "darwin") or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    if desktop and sys.stdout.isatty():
        url = f"http://{st.get_option('server.address')}:{st.get_option('server.port')}"
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    yield
