"""The `xlint` command: its process, and the faults that can end it.

It never knows how an answer is reached.
"""

import gc
import io
import os
import sys

from translators.errors import InputError

TROUBLE = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main() -> int:
    """Run the command line of this process, and return its exit code."""
    _collect_rarely()
    _prepare_streams()
    try:
        try:
            return run(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        return _give_up(error)
    finally:
        gc.freeze()  # Spares the collection at exit.


def run(words: list[str]) -> int:
    """Run one command. Only an interrupt, or a failure of the system under us, is raised."""
    # Imported here, so that `main` already stands between Ctrl-C and a traceback.
    from xlint.cli.arguments import parse_arguments
    from xlint.reports.terminal import complain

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
        from xlint.faults import describe_fault

        complain("error", describe_fault(fault))
        return TROUBLE
    return code


def _collect_rarely() -> None:
    """We build many small objects that live long, and Python's defaults rescan them constantly.

    A short run ends before the first collection. Later ones are cheaper in smaller batches.
    """
    gc.set_threshold(150_000)
    gc.callbacks.append(lambda _phase, _details: gc.set_threshold(10_000, 400, 100))


def _give_up(error: OSError) -> int:
    """A closed pipe is no news to the user. A full disk, or a lack of processes, is."""
    from contextlib import suppress

    from xlint.reports.terminal import complain

    is_closed_pipe = isinstance(error, BrokenPipeError)
    if not is_closed_pipe:
        with suppress(OSError):
            complain("error", f"{error.filename or 'cannot go on'}: {error.strerror or error}")
    for stream in (sys.stdout, sys.stderr):  # Or Python would flush them again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    return PIPE_CLOSED if is_closed_pipe else TROUBLE


def _prepare_streams() -> None:
    """Results are the same bytes on every machine, whatever its locale."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w")))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
