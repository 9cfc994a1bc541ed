"""What the paths of one file ask for. A slip is made once; what is written often is meant."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Final

from translators.hosts.parts import Part, steps_of
from translators.names import QName
from translators.schemas.grammar import Kind
from xlint.analysis.typed.names import asked_name

_ENOUGH_PATHS: Final = 20


class Habits:
    def __init__(self, paths: Sequence[Part]) -> None:
        self._paths = paths

    @property
    def is_telling(self) -> bool:
        """Whether the file has enough paths to show what its author knows of the documents."""
        return len(self._paths) >= _ENOUGH_PATHS

    @cached_property
    def uses(self) -> Counter[tuple[Kind, QName] | None]:
        """How often each name is asked for."""
        steps = ((step, part) for part in self._paths for step in steps_of(part.tree))
        return Counter(filter(None, (asked_name(step, part.snippet) for step, part in steps)))

    def goes(self, holder: QName, kind: Kind, name: QName) -> bool:
        """Whether some path takes the step from that element to this child or attribute."""
        return (("element", holder), (kind, name)) in self._pairs

    @cached_property
    def _pairs(self) -> set[tuple[object, object]]:
        return {
            (asked_name(first, part.snippet), asked_name(second, part.snippet))
            for part in self._paths
            for first, second in pairwise(steps_of(part.tree))
            if getattr(second, "axis", None) in ("child", "attribute")
        }
