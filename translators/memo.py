"""Results that are computed once, each kept with the inputs that it was computed from."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Final, TypeVar

from translators.errors import InputError

Dependency = tuple[str, str]
"""A kind of input, and the path that it is about."""
CONTENT: Final = "content"
"""The bytes of a file, or that there is no such file."""
PRESENCE: Final = "presence"
"""Whether there is such a file."""

Value = TypeVar("Value")


class Memo:
    def __init__(self) -> None:
        self._used: set[Dependency] = set()
        self._results: dict[Hashable, tuple[Any, set[Dependency]]] = {}

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def depend_on(self, dependencies: Iterable[Dependency]) -> None:
        self._used.update(dependencies)

    @contextmanager
    def recording(self, is_shared: bool = False) -> Iterator[set[Dependency]]:
        """Collect the dependencies of a block. Only if shared do they count for the code around."""
        outer, self._used = self._used, set()
        try:
            yield self._used
        finally:
            if is_shared:
                outer |= self._used
            self._used = outer

    def remember(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """The result of `compute`, or its InputError. The caller inherits its dependencies."""
        if key not in self._results:
            with self.recording() as used:
                try:
                    self._results[key] = compute(), used
                except InputError as error:
                    self._results[key] = error, used
        result, used = self._results[key]
        self._used |= used
        if isinstance(result, InputError):
            raise result.with_traceback(None)
        value: Value = result
        return value

    def forget(self, key: Hashable) -> None:
        self._results.pop(key, None)

    def forget_results_of(self, has_changed: Callable[[Dependency], bool]) -> None:
        """Results whose keys hold a result that is forgotten go too: nobody can ask for them."""
        inputs = set[Dependency]().union(*(used for _, used in self._results.values()))
        changed = set(filter(has_changed, inputs))
        stale = [key for key, (_, used) in self._results.items() if not changed.isdisjoint(used)]
        while stale:
            values = [self._results.pop(key)[0] for key in stale]
            gone = {id(value) for value in values if hasattr(value, "__dict__")}
            stale = [
                k for k in self._results if type(k) is tuple and not gone.isdisjoint(map(id, k))
            ]
        self._used.clear()
