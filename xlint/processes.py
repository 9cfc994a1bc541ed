"""What a long run needs to know before it starts any worker."""

import os
import sys
from collections.abc import Callable, Sequence

Progress = Callable[[int, int], None]
"""Told how many tasks are done, and how many there are."""


FORKS = sys.platform == "linux"
"""Forked workers start with all that is already loaded and worked out."""
_BYTES_FOR_A_WORKER = 60_000
"""Less code than this is checked in the time that a worker takes to warm up."""


def size_of(path: str) -> int:
    return os.path.getsize(path) if os.path.isfile(path) else 0


def workers_for(sizes: Sequence[int], wanted: int) -> int:
    """For tasks about so many bytes of code. If none are `wanted`, as many as pay off."""
    return min(wanted or min(cores(), sum(sizes) // _BYTES_FOR_A_WORKER), len(sizes))


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
