"""What the XQuery host makes of a file, beyond its sites."""

from dataclasses import dataclass, field
from typing import NamedTuple

from translators.hosts.sites import Unit
from translators.xpath.context import Binding, QName, Scope, Snippet


class DeclaredFunction(NamedTuple):
    name: QName
    parameters: tuple[Binding, ...]
    body: Snippet
    scope: Scope
    """Of the body."""


@dataclass(eq=False)
class QueryUnit(Unit):
    functions: list[DeclaredFunction] = field(default_factory=list)
