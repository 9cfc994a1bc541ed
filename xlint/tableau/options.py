"""What can be switched off in a search. No switch changes a verdict, only what it costs."""

from collections.abc import Callable
from typing import NamedTuple

from xlint.tableau.branch import Branch
from xlint.tableau.theory import Logic


class Options(NamedTuple):
    semantic_branching: bool = True
    """Once a disjunct has failed, put its negation on the branch."""
    unit_propagation: bool = True
    """Add the last disjunct that is not plainly false, without a choice."""
    backjumping: bool = True
    """After a clash, pass over the choices that had no part in it."""
    detaching: bool = True
    """Search each untied subtree on a branch of its own, where the logic allows that."""
    caching: bool = True
    """Remember how untied subtrees came out."""
    probing: bool = True
    """Before searching a deep tree of subtrees, look for a clash along a few single paths."""
    models: bool = True
    """Keep finished subtrees, so that an open branch describes a whole model."""
    new_branch: Callable[[Logic, int], Branch] = Branch
    """A subclass of `Branch` can observe the search."""


DEFAULTS = Options()
