"""A progress bar for long runs, on a terminal only."""

import sys
from time import monotonic

from xlint.reports.terminal import is_terminal

_CELLS = 30
_QUIET_SECONDS = 0.5
_SECONDS_BETWEEN_FRAMES = 0.1


class ProgressBar:
    """Call it with the files done and their total. Leaving its `with` block wipes it."""

    def __init__(self) -> None:
        self._wanted = is_terminal(sys.stderr)
        self._due = monotonic() + _QUIET_SECONDS
        self._shown = False

    def __enter__(self) -> "ProgressBar":
        return self

    def __call__(self, done: int, total: int) -> None:
        if self._wanted and monotonic() >= self._due:
            self._due = monotonic() + _SECONDS_BETWEEN_FRAMES
            self._shown = True
            self._draw(f"[{'#' * (_CELLS * done // total):<{_CELLS}}] {done}/{total} files")

    def __exit__(self, *_: object) -> None:
        if self._shown:
            self._draw("")

    def _draw(self, line: str) -> None:
        print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
