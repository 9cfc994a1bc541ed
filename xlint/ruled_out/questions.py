"""Whether control can get inside a scope, when the source document is valid.

Every question has that form: a path is the focus that it selects, and a test the guard it opens.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import Final, NamedTuple

from translators.hosts.sites import DeclaredFocus
from translators.hxpath import paths, terms
from translators.hxpath.terms import TRUE, Term
from translators.xpath import syntax
from translators.xpath import vocabulary as xml
from translators.xpath.context import Binding, Focus, Guard, Scope, Snippet
from translators.xpath.translation import Situation, conversions
from translators.xpath.translation.environment import ROOT
from xlint.analysis.excerpts import snippet_of
from xlint.origins import Origins
from xlint.reasoner import Reasoner
from xlint.tableau.search import Open
from xlint.theories.schema import VALID

_IN_SOURCE: Final = terms.either(VALID, terms.some(xml.ANCESTOR, VALID))
_MOST_GUARDS: Final = 12
_MOST_OTHERS: Final = 8


class _Fact(NamedTuple):
    frame: Scope
    general: Term
    """What the frame says of any document."""
    validity: Term
    """That the nodes which it brings in are in a valid one."""


class Questions:
    def __init__(self, origins: Origins, valid: Reasoner, general: Reasoner) -> None:
        self.origins = origins
        self._valid = valid
        self._general = general
        self._known: dict[Scope, tuple[_Fact, ...]] = {}

    def is_dead(self, scope: Scope, without: Container[Scope] = ()) -> bool:
        """Whether it is proved that no valid document gets there, some frames being left out."""
        return self._closes([fact for fact in self._facts(scope) if fact.frame not in without])

    def is_dead_in_general(self, scope: Scope) -> bool:
        return self._general.refute([fact.general for fact in self._facts(scope)]) is not None

    def is_live(self, scope: Scope) -> bool:
        """Whether the tableau finds a valid document that gets there."""
        return isinstance(next(self._valid.search(_formulas(self._facts(scope)))), Open)

    def guards(self, scope: Scope) -> list[Guard]:
        return [fact.frame for fact in self._facts(scope) if isinstance(fact.frame, Guard)]

    def needed_guards(self, dead: Scope) -> list[Guard]:
        """The tests around a dead scope that the proof cannot do without."""
        around = [guard for guard in self.guards(dead) if guard is not dead]
        if not around or self.is_dead(dead, around):
            return []
        spare: list[Scope] = []
        for guard in reversed(around):
            if self.is_dead(dead, [*spare, guard]):
                spare.append(guard)
        return [guard for guard in around if guard not in spare]

    def speaks_of_source(self, snippet: Snippet, scope: Scope) -> bool:
        for expr in snippet.tree.walk():
            if isinstance(expr, syntax.Variable) or _reads_context(expr):
                is_node = isinstance(expr, syntax.Variable) or _is_current(expr)
                if self._is_source_value(snippet.part(expr), scope, is_node):
                    return True
        return False

    def _is_source_value(self, snippet: Snippet, scope: Scope, is_node: bool) -> bool:
        if not is_node:
            return self.origins.is_source_context(scope)
        if self.origins.is_source(snippet, scope):
            return True
        binding = binding_of(snippet, scope)
        if binding is None or binding.value is None or binding.parent is None:
            return False
        # A string or a number that is taken from source nodes. One step is worth following.
        takes_nodes = any(map(_reads_context, binding.value.tree.walk()))
        return takes_nodes and self.origins.is_source_context(binding.parent)

    def _closes(self, facts: Sequence[_Fact]) -> bool:
        if all(fact.validity is TRUE for fact in facts):
            return False
        return self._valid.refute(_formulas(facts)) is not None

    def _facts(self, scope: Scope) -> tuple[_Fact, ...]:
        """The nearest frames that speak of source nodes, outermost first."""
        missing, facts = [], tuple[_Fact, ...]()
        for frame in scope.outwards():
            if frame in self._known:
                facts = self._known[frame]
                break
            missing.append(frame)
        for frame in reversed(missing):
            if fact := self._fact(frame):
                facts = _nearest((*facts, fact))
            self._known[frame] = facts
        return facts

    def _fact(self, frame: Scope) -> _Fact | None:
        snippet, outer = snippet_of(frame), frame.parent
        if isinstance(frame, Focus):
            matters = self.origins.is_source_focus(frame)
        elif snippet is None or outer is None:
            matters = False
        elif isinstance(frame, Binding):
            matters = frame.each and self.origins.is_source(snippet, outer)
        else:
            matters = self.speaks_of_source(snippet, outer)
        if not matters:
            return None
        situation = Situation.of(frame)
        if isinstance(frame, DeclaredFocus) and self._valid.validity:
            # Its pattern speaks of a tree that is cut off, which no valid document is.
            declared = terms.both(self._valid.validity.meanings.of_type(frame.types), _IN_SOURCE)
            return _Fact(frame, TRUE, terms.at(situation.context, declared))
        return _Fact(frame, situation.fact, terms.all_of(self._anchors(frame, situation)))

    def _anchors(self, frame: Scope, situation: Situation) -> Iterator[Term]:
        """A node that steps lead to from a valid one needs none: the tableau sees its tree."""
        snippet, outer = snippet_of(frame), frame.parent
        if isinstance(frame, Focus) and situation.env.tree == ROOT:
            yield terms.at(ROOT, VALID)
        elif isinstance(frame, Focus):
            if frame.select is None or outer is None or not _is_tied(frame.select, outer):
                may_be_atomic = situation.env.may_be_atomic and frame.select is not None
                yield terms.at(situation.context, _in_source(may_be_atomic))
        elif isinstance(frame, Binding) and snippet and outer and not _is_tied(snippet, outer):
            name = syntax.Name(None, frame.name.local, frame.name.uri)
            yield _anchor(snippet.part(syntax.Variable(name)), frame)
        if isinstance(frame, Guard) and snippet and outer:
            for variable in free_variables(snippet):
                if not _is_tied(variable, outer) and self.origins.is_source(variable, outer):
                    yield _anchor(variable, outer)


def binding_of(variable: Snippet, scope: Scope) -> Binding | None:
    if not isinstance(variable.tree, syntax.Variable):
        return None
    name = variable.static.variable(variable.tree.name)
    return next((f for f in scope.outwards() if isinstance(f, Binding) and f.name == name), None)


def free_variables(snippet: Snippet) -> Iterator[Snippet]:
    """Its variables, without any whose name it binds itself."""
    everything = list(snippet.tree.walk())
    bound = {expr.variable.local for expr in everything if isinstance(expr, syntax.Bind)}
    for expr in dict.fromkeys(e for e in everything if isinstance(e, syntax.Variable)):
        if expr.name.local not in bound:
            yield snippet.part(expr)


def _anchor(variable: Snippet, scope: Scope) -> Term:
    """Every node in the variable's value is in a valid document."""
    situation = Situation.of(scope)
    env = situation.env._replace(static=variable.static)
    nodes = conversions.nodes_of(situation.value(variable), env)
    return (
        TRUE
        if nodes is None
        else terms.at(env.here, paths.box(nodes.path, _in_source(not env.old)))
    )


def _in_source(may_be_atomic: bool) -> Term:
    return terms.either(_IN_SOURCE, xml.ATOMIC) if may_be_atomic else _IN_SOURCE


def _is_tied(snippet: Snippet, scope: Scope) -> bool:
    """Whether steps alone lead to the expression's nodes, from a focus or a loop's variable."""
    tree = snippet.tree
    if isinstance(tree, syntax.Filter):
        return _is_tied(snippet.part(tree.base), scope)
    if isinstance(tree, syntax.Path | syntax.Union):
        return all(_is_tied(snippet.part(part), scope) for part in tree.children())
    if isinstance(tree, syntax.Variable):
        binding = binding_of(snippet, scope)
        if binding is None or binding.value is None or binding.parent is None:
            return False
        return binding.each or _is_tied(binding.value, binding.parent)
    return isinstance(tree, syntax.Step | syntax.Root | syntax.ContextItem) or _is_current(tree)


def _is_current(expr: syntax.Expr) -> bool:
    return isinstance(expr, syntax.Call) and expr.name == syntax.Name(None, "current")


def _reads_context(expr: syntax.Expr) -> bool:
    if isinstance(expr, syntax.Call):
        return not expr.arguments and expr.name.local not in ("true", "false", "position", "last")
    return isinstance(expr, syntax.Step | syntax.Root | syntax.ContextItem)


def _nearest(facts: tuple[_Fact, ...]) -> tuple[_Fact, ...]:
    """Without the outermost of the newest fact's kind, if that kind has become too many."""
    is_guard = isinstance(facts[-1].frame, Guard)
    alike = [fact for fact in facts if isinstance(fact.frame, Guard) == is_guard]
    if len(alike) <= (_MOST_GUARDS if is_guard else _MOST_OTHERS):
        return facts
    # The first focus stays, since the others may owe their validity to it.
    dropped = alike[0 if is_guard else 1]
    return tuple(fact for fact in facts if fact is not dropped)


def _formulas(facts: Sequence[_Fact]) -> list[Term]:
    each = (term for fact in facts for term in (fact.general, fact.validity))
    return [term for term in dict.fromkeys(each) if term is not TRUE]
