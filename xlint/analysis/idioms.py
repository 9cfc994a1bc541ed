"""Code that is fixed or redundant on purpose, and so gives no finding.

The translation already leaves the value of a switch open. These are the idioms that only the
place of an expression tells.
"""

from collections.abc import Sequence

from translators.hosts.parts import (
    PATHS,
    TESTS,
    Conjoined,
    Part,
    Use,
    binding_of,
    calls_current,
    deciding_function,
    local_name,
    predicates_of,
    snippet_of,
    steps_of,
    with_predicates,
)
from translators.hosts.sites import ImpliedBinding, Role, Site
from translators.hxpath.terms import FALSE, TRUE
from translators.markup.places import ShiftedLocator, ValueLocator
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Guard, Scope, Snippet
from translators.xpath.translation import Situation
from translators.xpath.translation.switches import is_switch

_PLACEHOLDERS = ("", "true", "1")
_OF_TEXT = ("normalize-space", "string-length")
_ENDS = (syntax.Number("1"), syntax.Call(syntax.Name(None, "last"), ()))
WHATEVER_IS_THERE = (
    syntax.Step("attribute", syntax.NodeTest(None, syntax.Name("*", "*"))),
    syntax.Step("child", syntax.NodeTest("node")),
)


def negates(tree: syntax.Expr) -> bool:
    return isinstance(tree, syntax.Call) and tree.name.local in ("not", "empty")


def is_setting(snippet: Snippet) -> bool:
    """A constant, other than a string that looks like a test in quotes by mistake."""
    if isinstance(snippet.tree, syntax.Literal):
        return snippet.tree.value in _PLACEHOLDERS
    return is_switch(snippet.tree, snippet.static)


def is_switched_off(guard: Guard) -> bool:
    """Whether a constant test keeps the code under this guard from running."""
    if not is_switch(guard.test.tree, guard.test.static):
        return False
    return Situation.of(Scope(), lint=False).test(guard.test) is (FALSE if guard.holds else TRUE)


def is_deliberate(site: Site, part: Part, value: bool, frames: tuple[Scope, ...]) -> bool:
    """Given that the part is always true or, if `value` is false, always false or empty."""
    if part.parent is None and site.role is Role.DEFAULT:
        return _is_empty_default(part.tree)
    if part.parent is None and site.role in (Role.ASSERT, Role.REPORT):
        # One that cannot fail has a rule of its own.
        return value == (site.role is Role.ASSERT) or _context_selects_faults(part, frames)
    if _is_stock(site, part) or _is_stock_filter(part, frames) or _is_defensive(part, frames):
        return True
    if _also_tests_text(part, frames) or _is_in_full_list(part, frames):
        return True
    is_condition = part.use is Use.VALUE and not isinstance(part.tree, PATHS)
    return is_condition and any(isinstance(frame, Guard) for frame in frames)


def is_type_case(part: Part) -> bool:
    """A `typeswitch` must have a default, even after a case that takes all that is left."""
    match part.tree:
        case syntax.TypeOperation(_, operand) if part.use is Use.BRANCH:
            return isinstance(binding_of(part.snippet.part(operand), part.scope), ImpliedBinding)
    return False


def _is_stock(site: Site, part: Part) -> bool:
    """`@* | node()` says "whatever is there", also where some kind of node cannot be."""
    whole = part.parent.tree if part.parent else part.tree
    is_list = isinstance(whole, syntax.Union | syntax.Sequence)
    if not (is_list and part.parent) and not site.fills_copy():
        return False
    return all(
        isinstance(step, syntax.Step)
        and step.axis in ("child", "attribute")
        and not step.predicates
        and step.test.name in (None, ("*", "*", None))
        for step in (whole.children() if is_list else [whole])
    )


def _is_stock_filter(part: Part, frames: tuple[Scope, ...]) -> bool:
    """In `$t and a[not($t) or b]`, the predicate is written to fit other places too."""
    if part.use is not Use.DISJUNCT or not any(isinstance(f, Conjoined) for f in frames):
        return False
    nearest = next(f for f in part.scope.outwards() if f in frames or isinstance(f, Focus))
    return not isinstance(nearest, Conjoined)


def _is_defensive(part: Part, frames: tuple[Scope, ...]) -> bool:
    """`empty($text) or ...`, where only the declared type says that there is a `$text`."""
    if part.use not in (Use.CONJUNCT, Use.DISJUNCT):
        return False
    tree = _tested(part.snippet)
    return (
        isinstance(tree, syntax.Variable)
        and tree is not part.tree
        and all(isinstance(frame, Binding) and frame.declared for frame in frames)
    )


def _also_tests_text(part: Part, frames: tuple[Scope, ...]) -> bool:
    """In `$tree and $tree != ''` the second operand does what the first was meant to."""
    variable = _tested(part.snippet)
    if part.use not in (Use.CONJUNCT, Use.DISJUNCT) or not isinstance(variable, syntax.Variable):
        return False
    is_tree = any(isinstance(frame, Binding) and frame.tree for frame in frames)
    operands = part.parent.tree.children() if is_tree and part.parent else ()
    return any(_asks_if_blank(each, variable) for other in operands for each in other.walk())


def _asks_if_blank(expr: syntax.Expr, variable: syntax.Variable) -> bool:
    if isinstance(expr, syntax.Call):
        return expr.name.local in _OF_TEXT and expr.arguments == (variable,)
    sides = {*expr.children()} if isinstance(expr, syntax.Comparison) else None
    return sides == {variable, syntax.Literal("")}


def _is_in_full_list(part: Part, frames: tuple[Scope, ...]) -> bool:
    """`(@href | @ref)[1]` names all the sources, also where a test has just ruled out `@href`."""
    if part.use is not Use.VALUE or not (
        part.parent and isinstance(part.parent.tree, syntax.Union)
    ):
        return False
    return any(isinstance(frame, Guard) and part.tree in frame.test.tree.walk() for frame in frames)


def repeats_the_rest(site: Site, part: Part, frames: tuple[Scope, ...]) -> bool:
    """Whether a test that is always true only says again what is known, and cuts nothing off."""
    if part.use not in (Use.CONJUNCT, Use.PREDICATE) and not _is_mere_guard(site, part, frames):
        return False
    if _is_one_end_of_range(part):
        return True
    # A denial that the kind or the name of the focus makes true denies what cannot be there.
    denies = negates(part.tree)
    for frame in frames:
        is_own_step = part.use is Use.PREDICATE and frame is part.scope
        is_loop = isinstance(frame, Binding) and frame.each and part.use in (Use.TEST, Use.BRANCH)
        selects = is_loop or (isinstance(frame, Focus) and not is_own_step)
        code = snippet_of(frame) if selects else None
        if isinstance(frame, Guard) or (code and (not denies or _has_predicate(code))):
            return True
    way = snippet_of(part.scope) if part.use is Use.PREDICATE and frames else None
    binding = way and binding_of(way.part(with_predicates(steps_of(way.tree)[-1], ())), part.scope)
    return bool(binding and binding.value and _has_predicate(binding.value))


def _is_mere_guard(site: Site, part: Part, frames: tuple[Scope, ...]) -> bool:
    """It has no `else`, and does not take a tree for its text."""
    if any(isinstance(frame, Binding) and frame.tree for frame in frames):
        return False
    if part.parent is None:
        return not site.has_else
    outer = part.parent.tree
    is_test = isinstance(outer, syntax.If) and outer.test is part.tree
    return is_test and list(outer.children())[-1] == syntax.Sequence(())


def is_spelt_out(operand: Part, containing: Sequence[Snippet]) -> bool:
    """Whether an operand that others of its union contain is there for the reader.

    So it is with a name beside a wildcard, a kind of node beside `@* | node()`, and a special case
    in a list of conditions, beside an entity, or of a search at any depth.
    """
    if any(other.tree == operand.tree for other in containing):
        return False
    last, *others = (steps_of(each.tree)[-1] for each in (operand.snippet, *containing))
    is_name = local_name(last) is not None and not predicates_of(last)
    if is_name and any(isinstance(o, syntax.Step) and local_name(o) is None for o in others):
        return True
    listed = {*operand.parent.tree.children()} if operand.parent else set()
    if listed.issuperset(WHATEVER_IS_THERE) and _is_bare_kind_test(operand.tree):
        return True
    if any(is_from_entity(each) or _names_parent(operand.tree, each.tree) for each in containing):
        return True
    return operand.parent is not None and _asks_for_one_node(operand.parent)


def _is_bare_kind_test(tree: syntax.Expr) -> bool:
    return isinstance(tree, syntax.Step) and tree.test.kind is not None and not tree.predicates


def _names_parent(path: syntax.Expr, search: syntax.Expr) -> bool:
    """As `.//list/item` does beside `.//item`."""
    own, other = steps_of(path), steps_of(search)
    is_same_but_one = other[-2:-1] == (syntax.ANY_DEPTH,) and (*own[:-2], own[-1]) == other
    return is_same_but_one and not predicates_of(own[-2])


def _asks_for_one_node(union: Part) -> bool:
    """It is a test, or only its first or last node is taken."""
    outer = union.parent.tree if union.parent else None
    if isinstance(outer, syntax.Filter) and outer.base is union.tree:
        return outer.predicates[0] in _ENDS
    return union.use in (*TESTS, Use.DECISIVE)


def may_be_position(part: Part) -> bool:
    """`..[1]` and `@a[last()]` keep every node, and do no harm."""
    if part.use is not Use.PREDICATE:
        return False
    if isinstance(part.tree, syntax.Call):
        return part.tree.name.local in ("last", "position", "count", "number")
    return isinstance(part.tree, syntax.Number | syntax.Arithmetic | syntax.Unary)


def _is_one_end_of_range(part: Part) -> bool:
    """As the first half of `position() >= 1 and position() <= 3` is."""
    if part.use is not Use.CONJUNCT or part.parent is None:
        return False
    limited = _limited(part.tree)
    others = (other for other in part.parent.tree.children() if other is not part.tree)
    return limited is not None and limited in map(_limited, others)


def _limited(tree: syntax.Expr) -> syntax.Expr | None:
    """What a comparison keeps above or below something else."""
    if not isinstance(tree, syntax.Comparison) or tree.operator in ("=", "!=", "eq", "ne"):
        return None
    return tree.right if isinstance(tree.left, syntax.Number) else tree.left


def is_unclear_pattern(part: Part) -> bool:
    """XSLT 1.0 has no current() in patterns, and the processors that allow it disagree."""
    if part.use is not Use.PATTERN or part.snippet.static.version != "1.0":
        return False
    return "current" in part.snippet.text and calls_current(part.tree)


def is_from_entity(snippet: Snippet) -> bool:
    """An entity is written once for many places, and need not fit each of them exactly."""
    locate = snippet.locate
    return isinstance(locate, ValueLocator | ShiftedLocator) and locate.uses_entity(
        *snippet.tree.span
    )


def _is_empty_default(tree: syntax.Expr) -> bool:
    """A made-up name, as in `select="NOTANODE"`, is a way to write that there are no nodes."""
    *way, last = steps_of(tree)
    is_name = isinstance(last, syntax.Step) and not last.predicates
    return is_name and all(isinstance(step, syntax.Root) for step in way)


def _context_selects_faults(part: Part, frames: tuple[Scope, ...]) -> bool:
    """A rule whose context picks out the faulty nodes has a test that always fires."""
    tree = _tested(part.snippet)
    if isinstance(tree, syntax.ContextItem | syntax.Literal):
        return True
    if isinstance(tree, syntax.Step) and tree.axis in ("self", "parent", "ancestor"):
        return bool(frames)
    return any(isinstance(f, Focus) and f.pattern and _has_predicate(f.pattern) for f in frames)


def _tested(snippet: Snippet) -> syntax.Expr:
    """What is left inside any `not`, `empty` and their like."""
    while deciding_function(snippet):
        snippet = snippet.part(next(snippet.tree.children()))
    return snippet.tree


def _has_predicate(snippet: Snippet) -> bool:
    return any(map(predicates_of, snippet.tree.walk()))
