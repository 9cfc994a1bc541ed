"""What instructions make, and the templates that they call."""

from collections.abc import Iterator
from typing import Final, Literal, NamedTuple

from translators.characters import has_text
from translators.hosts.parts import steps_of
from translators.hosts.xslt.makes import LOOPS, MAKES
from translators.hosts.xslt.settings import attribute, condition, settings_at, xslt_name
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from translators.xpath import syntax
from translators.xpath.context import Snippet
from xlint.project.file import File
from xlint.project.stylesheet import Declared, Mode, Stylesheet, TemplateRule

Kind = Literal["child", "attribute"]

BRANCHES: Final = ("if", "when", "otherwise", "choose", *LOOPS)
"""The instructions whose content adds to the element around them, if it runs."""
_AS_CONTENT: Final[dict[str, Kind | None]] = {"attribute": "attribute", "namespace": None}
_DEEPEST_CALL: Final = 8


class Effect(NamedTuple):
    kind: Kind
    is_certain: bool


def own_kind(element: Element) -> Kind | None:
    """What an instruction always makes, whatever its expressions give."""
    if element.uri != XSLT_NAMESPACE:
        return None if element.uri and element.uri in settings_at(element).extensions else "child"
    name = element.local
    may_be_empty = name == "value-of" or (name == "text" and not _is_literal(element.text))
    return _AS_CONTENT.get(MAKES[name], "child") if name in MAKES and not may_be_empty else None


def gives_item(element: Element) -> bool:
    """Whether an instruction always adds to a sequence. An empty text node is an item too."""
    makes_node = (name := xslt_name(element) or "") == "copy" or MAKES.get(name) == "text"
    return not condition(element) and (makes_node or own_kind(element) is not None)


def _is_literal(text: str) -> bool:
    """Whether some text is left, even if it is a value template that gives nothing."""
    return bool(text) and not (text[0] == "{" and text[-1] == "}")


def last_steps(tree: syntax.Expr) -> list[syntax.Step] | None:
    """The steps that give the nodes of an expression or a pattern, if steps give them all."""
    last = steps_of(tree)[-1]
    if isinstance(last, syntax.Filter):
        return last_steps(last.base)
    if isinstance(last, syntax.Union):
        found = [last_steps(operand) for operand in last.operands]
        return None if None in found else [step for steps in found for step in steps or ()]
    return [last] if isinstance(last, syntax.Step) else None


def kind_of_nodes(step: syntax.Step) -> Kind | None:
    """What a copy of them is."""
    if step.axis == "attribute":
        return "attribute"
    may_be_attribute = step.axis.endswith("self") and step.test.kind in ("node", "attribute")
    return None if may_be_attribute or step.axis == "namespace" else "child"


class Templates:
    """Those of one stylesheet, as the code of one of its modules calls them."""

    def __init__(self, file: File, stylesheet: Stylesheet) -> None:
        self._file = file
        self._remember = file.remember
        self._stylesheet = stylesheet

    def called(self, call: Element, depth: int = 0) -> frozenset[Effect]:
        name = call.resolve(attribute(call, "name") or "")
        callee = self._stylesheet.named(name) if name and depth < _DEEPEST_CALL else None
        if callee is None:
            return frozenset()
        effects = self._effects(callee, None, depth + 1)
        # The arguments may decide which of the callee's branches run.
        return frozenset(effect for effect in effects if effect.is_certain or not call.children)

    def gives(self, kind: Kind, mode: Mode, step: syntax.Step | None) -> bool:
        """Whether some of the step's nodes give that and no more. None is the context node."""
        key = self._stylesheet, "gives", kind, mode, step and (step.axis, step.test)
        return self._remember(key, lambda: self._gives(kind, mode, step))

    def always_give_item(self, mode: Mode, step: syntax.Step) -> bool:
        """Whether each node of the step gives at least one item."""
        rules = list(self._rules_for(mode, step))
        is_covered = (step.test.kind == "text" and self._has_default_rules) or any(
            rule.pattern.tree == syntax.Step(step.axis, step.test) for rule in rules
        )
        bodies = (rule.declared.whole.children for rule in rules)
        return is_covered and all(any(map(gives_item, body)) for body in bodies)

    def _rules_for(self, mode: Mode, step: syntax.Step | None) -> Iterator[TemplateRule]:
        """Those that may match a node of the step. The first few often settle a question."""
        for rules in self._stylesheet.rules_by_module(mode, self._file):
            yield from (rule for rule in rules if _may_match(rule.pattern, step))

    @property
    def _has_default_rules(self) -> bool:
        """A node that no known template matches is handled as in XSLT 1.0."""
        return self._stylesheet.complete and not any(self._stylesheet.declarations("mode"))

    def _gives(self, kind: Kind, mode: Mode, step: syntax.Step | None) -> bool:
        copied = kind_of_nodes(step) if step else None
        rules = self._rules_for(mode, step)
        each = (
            {effect.kind for effect in self._effects(rule.declared, copied, 0)} == {kind}
            for rule in rules
        )
        first = next(each, None)
        if first is None:
            return kind == "child" and step is not None and self._has_default_rules
        takes_any = step is not None and (step.test.name is None or step.test.name.local == "*")
        return (first or any(each)) if takes_any and copied == kind else (first and all(each))

    def _effects(self, declared: Declared, copied: Kind | None, depth: int) -> frozenset[Effect]:
        """`copied` is what a copy of the context node is, if that is known."""
        return self._remember(
            (self._stylesheet, "output", declared, copied, depth),
            lambda: frozenset(self._content(declared.whole, copied, depth)),
        )

    def _content(self, template: Element, copied: Kind | None, depth: int) -> Iterator[Effect]:
        pending = [(template, True, copied)]
        while pending:
            element, is_certain, copied = pending.pop()
            texts = (element.text, *(child.tail for child in element.children))
            if any(has_text(text) and _is_literal(text.strip()) for text in texts):
                yield Effect("child", is_certain)
            for child in element.children:
                name = xslt_name(child)
                if condition(child):
                    continue
                if kind := own_kind(child) or (copied if name == "copy" else None):
                    yield Effect(kind, is_certain)
                elif name == "value-of":
                    yield Effect("child", False)
                elif name == "call-template":
                    for effect in self.called(child, depth):
                        yield Effect(effect.kind, is_certain and effect.is_certain)
                elif name in BRANCHES:
                    pending.append((child, False, None if "select" in child.attributes else copied))


def _may_match(pattern: Snippet, step: syntax.Step | None) -> bool:
    if isinstance(pattern.tree, syntax.Root):
        return False
    ends = last_steps(pattern.tree)
    if step is None or ends is None:
        return True
    return any(_may_share_a_node(end, step) for end in ends)


def _may_share_a_node(one: syntax.Step, other: syntax.Step) -> bool:
    if (one.axis == "attribute") != (other.axis == "attribute"):
        return False
    tests, principal = (one.test, other.test), "attribute" if one.axis == "attribute" else "element"
    names = {test.name.local for test in tests if test.name} - {"*"}
    return len(names) < 2 and len({test.kind or principal for test in tests} - {"node"}) < 2
