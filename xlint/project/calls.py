"""Who calls whom in a stylesheet: by name, and by applying templates in a mode."""

from dataclasses import dataclass, field

from translators.hosts.xslt import Invocation, Template
from translators.hosts.xslt.settings import UNNAMED
from translators.markup import Element
from translators.names import QName
from xlint.project.stylesheet import Mode, Stylesheet, TemplateRule

Target = tuple[bool, Mode]
"""Whether a call is by name, and that name or else its mode."""


@dataclass(eq=False)
class Body:
    """A template, or another declaration that holds instructions."""

    element: Element
    template: Template | None = None
    rules: list[TemplateRule] = field(default_factory=list)
    calls: list[Invocation] = field(default_factory=list)

    @property
    def is_global(self) -> bool:
        return self.template is None and self.element.local in ("param", "variable")

    def has(self, *instructions: str) -> bool:
        return any(call.element.local in instructions for call in self.calls)

    def targets(self, call: Invocation) -> list[Target]:
        """Where one of its calls goes."""
        if call.target == "#current":
            modes = dict.fromkeys(rule.mode for rule in self.rules) or [UNNAMED]
            return [(False, mode) for mode in modes]
        return [(call.element.local == "call-template", call.target)] if call.target else []


class CallGraph:
    """Making one reads every module whole."""

    def __init__(self, stylesheet: Stylesheet) -> None:
        self.stylesheet = stylesheet
        self.bodies: dict[Element, Body] = {}
        self.callers: dict[Target, list[tuple[Body, Invocation]]] = {}
        modes: list[Mode] = [UNNAMED]
        for module in stylesheet.modules:
            for template in module.templates:
                self.bodies[template.element] = Body(template.element, template)
                modes += template.modes or ()
            for call in module.invocations.values():
                self.body_at(call.element).calls.append(call)
                if call.element.local == "apply-templates" and isinstance(call.target, QName):
                    modes.append(call.target)
        for mode in dict.fromkeys(modes):
            for rule in stylesheet.rules(mode):
                self.body_of(rule).rules.append(rule)
        for body in self.bodies.values():
            for call in body.calls:
                for target in body.targets(call):
                    self.callers.setdefault(target, []).append((body, call))

    def body_of(self, rule: TemplateRule) -> Body:
        return self.bodies[rule.declared.head.element]

    def body_at(self, element: Element) -> Body:
        """The one that holds the element."""
        lineage = [element, *element.ancestors()]
        known = next((self.bodies[outer] for outer in lineage if outer in self.bodies), None)
        return known or self.bodies.setdefault(lineage[-2], Body(lineage[-2]))

    def called(self, name: Mode) -> Body | None:
        """The template that a call of this name runs."""
        found = self.stylesheet.named(name) if isinstance(name, QName) else None
        return self.bodies[found.head.element] if found else None
