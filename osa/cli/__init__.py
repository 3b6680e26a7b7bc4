"""The `osa` command. Each command is imported when it is asked for, so that `osa --help` is quick."""

import os
import sys
import threading
from collections.abc import Sequence
from typing import NoReturn

from osa.cli.arguments import parser
from osa.cli.console import BAD_INPUT, NO_PLAN, say


def program() -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        # A console that lacks a letter of someone's name must not end the run.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = main(sys.argv[1:])
        sys.stdout.flush()
    except (BrokenPipeError, KeyboardInterrupt):
        os._exit(NO_PLAN)
    if any(thread.name.startswith("osa-solver") for thread in threading.enumerate()):
        os._exit(status)  # HiGHS can take seconds to notice that it is no longer needed
    sys.exit(status)


def main(arguments: Sequence[str]) -> int:
    options = parser().parse_args(arguments)
    if options.command is None:
        from osa.server import serve

        return serve(options.port, options.threads)

    from osa.cli import reading, solve, space
    from osa.files import InputError

    try:
        given = reading.read(options)
    except InputError as error:
        say(str(error))
        return BAD_INPUT
    return {"solve": solve.run, "space": space.run}[options.command](given, options)
