"""The `xlint` command: its process, and the faults that can end it."""

import gc
import io
import os
import sys

from translators.errors import InputError
from xlint.cli.arguments import parse_arguments
from xlint.reports.terminal import complain

TROUBLE = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main() -> int:
    """Run the command line of this process, and return its exit code."""
    # We build many small objects that live long, and Python's defaults rescan them constantly.
    gc.set_threshold(50_000, 20, 100)
    _prepare_streams()
    try:
        try:
            return run(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        # Without this, Python would try to flush the same output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        complain("error", f"{error.filename or 'cannot write the output'}: {error.strerror}")
        return TROUBLE
    finally:
        gc.freeze()  # Spares the collection at exit.


def run(words: list[str]) -> int:
    """Run one command. Only an interrupt or a failing output stream is raised."""
    try:
        arguments = parse_arguments(words)
        module, _, function = arguments.handler.partition(":")
        code: int = getattr(__import__(module, fromlist=[function]), function)(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    except InputError as error:
        complain("error", str(error))
        return TROUBLE
    except OSError:
        raise
    except Exception as fault:
        from xlint.checking.faults import describe_fault

        complain("error", describe_fault(fault))
        return TROUBLE
    return code


def _prepare_streams() -> None:
    """Results are the same bytes on every machine, whatever its locale."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w")))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
