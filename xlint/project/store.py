"""Results that outlast a run or an edit, for as long as what they were made from stays the same."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Final, Literal, NamedTuple, TypeVar

from translators import cache
from translators.memo import Dependency, Memo

Stamps = tuple[tuple[Dependency, str], ...]
"""Inputs, each with a text that changes whenever it does."""
Medium = Literal["disk", "memory"] | None
Value = TypeVar("Value")

_KIND: Final = "results"


class Kept(NamedTuple):
    name: str
    value: Any
    dependencies: set[Dependency]


class Storage:
    """Values by name. On disk they must be plain data."""

    def __init__(self, medium: Medium = None, scope: str = "", version: str = "") -> None:
        """`scope` keeps projects apart. An entry of another `version` of xlint is replaced."""
        self.medium = medium
        self._scope = scope
        self._version = version
        self._values: dict[str, object] = {}

    def load(self, name: str) -> Any:
        if self.medium == "disk":
            return cache.load(_KIND, f"{self._scope} {name}", self._version)
        return self._values.get(name)

    def save(self, name: str, value: object) -> None:
        if self.medium == "disk":
            cache.store(_KIND, f"{self._scope} {name}", self._version, value)
        elif self.medium == "memory":
            self._values[name] = value


class Store:
    def __init__(
        self,
        memo: Memo,
        storage: Storage,
        stamp: Callable[[Dependency], str],
        still_holds: Callable[[Dependency, str], bool],
    ) -> None:
        """`still_holds` may accept an input whose stamp has changed in a way that cannot matter."""
        self.storage = storage
        self._memo = memo
        self._stamp = stamp
        self._still_holds = still_holds
        self._current: dict[tuple[Dependency, str], bool] = {}
        self._collected: list[Kept] | None = None

    def stamps(self, dependencies: Iterable[Dependency]) -> Stamps:
        return tuple((each, self._stamp(each)) for each in sorted(dependencies))

    def is_current(self, stamps: Stamps) -> bool:
        current = self._current
        for stamped in stamps:
            if stamped not in current:
                current[stamped] = self._stamp(stamped[0]) == stamped[1] or self._still_holds(
                    *stamped
                )
            if not current[stamped]:
                return False
        return True

    def keep(self, name: str, compute: Callable[[], Value]) -> Value:
        """As `Memo.remember`, but the result is used again while its inputs keep their stamps."""
        return self._memo.remember(("kept", name), lambda: self._load_or_compute(name, compute))

    def has(self, name: str) -> bool:
        """Whether `keep` would have nothing to compute."""
        if ("kept", name) not in self._memo and (kept := self._load(name)):
            self.adopt(kept)
        return ("kept", name) in self._memo

    @contextmanager
    def collecting(self) -> Iterator[list[Kept]]:
        """What a block computes and keeps, for another process."""
        self._collected = []
        try:
            yield self._collected
        finally:
            self._collected = None

    def adopt(self, kept: Kept) -> None:
        """Take a result that was computed elsewhere from the same inputs."""

        def take() -> object:
            self._memo.depend_on(kept.dependencies)
            return kept.value

        with self._memo.recording():
            self._memo.remember(("kept", kept.name), take)

    def inputs_have_changed(self) -> None:
        self._current.clear()

    def _load(self, name: str) -> Kept | None:
        if (entry := self.storage.load(name)) and self.is_current(entry[1]):
            return Kept(name, entry[0], {dependency for dependency, _ in entry[1]})
        return None

    def _load_or_compute(self, name: str, compute: Callable[[], Value]) -> Value:
        if self.storage.medium is None and self._collected is None:
            return compute()
        if kept := self._load(name):
            self._memo.depend_on(kept.dependencies)
            value: Value = kept.value
            return value
        with self._memo.recording(is_shared=True) as used:
            value = compute()
        if self.storage.medium:
            self.storage.save(name, (value, self.stamps(used)))
        if self._collected is not None:
            self._collected.append(Kept(name, value, used))
        return value
