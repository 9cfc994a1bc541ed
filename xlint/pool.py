"""Worker processes that take one task at a time, so that a dead worker costs only that task."""

import gc
import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import Generic, TypeVar

from xlint.processes import FORKS

Task = TypeVar("Task")
Result = TypeVar("Result")


def in_parallel(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    jobs: int,
    lost: Callable[[Task, str], Result],
    meanwhile: Iterable[object] = (),
) -> Generator[tuple[int, Result], None, None]:
    """Each task's index and result, as they finish. Tasks are started in the order given.

    When a worker dies, `lost` makes the result from the task and the cause of death.
    Instead of waiting, this process takes items from `meanwhile`, for as long as there are any.
    """
    gc.freeze()  # Or the collector would touch, and so copy, all that forked workers share.
    meanwhile = iter(meanwhile)
    waiting = list(reversed(range(len(tasks))))
    busy: dict[object, _Worker[Task, Result]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                worker = _Worker(work, tasks)
                busy[worker.pipe] = worker
                worker.assign(waiting.pop())
            pipes = [each.pipe for each in busy.values()]
            for _ in meanwhile:
                if wait(pipes, timeout=0):
                    break
            for worker in [busy[pipe] for pipe in wait(pipes)]:
                index = worker.index
                try:
                    result = worker.pipe.recv()
                except (EOFError, OSError):
                    result = lost(tasks[index], busy.pop(worker.pipe).stop())
                else:
                    if waiting:
                        worker.assign(waiting.pop())
                    else:
                        busy.pop(worker.pipe).stop()
                yield index, result
    finally:
        for worker in busy.values():
            worker.stop()


class _Worker(Generic[Task, Result]):
    def __init__(self, work: Callable[[Task], Result], tasks: Sequence[Task]) -> None:
        context = (
            multiprocessing.get_context("fork") if FORKS else multiprocessing.get_context("spawn")
        )
        self.index = -1
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(
            target=_serve, args=(work, tasks, far_end, self.pipe), daemon=True
        )
        with _interrupts_held():
            self._process.start()
        far_end.close()

    def assign(self, index: int) -> None:
        self.index = index
        with suppress(OSError):  # A dead worker is noticed when its result is read.
            self.pipe.send(index)

    def stop(self) -> str:
        """End the process, and say how it ended."""
        self._process.kill()
        self._process.join()
        self.pipe.close()
        code = self._process.exitcode or 0
        return f"signal {-code}" if code < 0 else f"exit code {code}"


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C reaches every process of the group, and a new worker does not yet ignore it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(
    work: Callable[[Task], Result], tasks: Sequence[Task], pipe: Connection, parents: Connection
) -> None:
    parents.close()  # While it is open here, the death of the parent would go unnoticed.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(work(tasks[pipe.recv()]))
