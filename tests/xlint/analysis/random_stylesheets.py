"""Small random stylesheets whose output shows every choice that they make, and documents."""

import random

from tests.lint import wrapped

NAMES = ["a", "b"]
VALUES = ["", "1", "x"]
ARGUMENTS = ["'x'", "''", "1", "0", "true()", "false()", "a", "//@*", "$fragment"]


class Author:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.count = 0

    def step(self, depth, variables):
        name = self.pick(NAMES)
        step = self.pick(
            [name] * 4
            + [f"@{name}"] * 3
            + ["*", "@*", "text()", "node()", f"self::{name}", f"parent::{name}", "parent::*"]
            + [f"ancestor::{name}", f"descendant::{name}", f"following-sibling::{name}"]
        )
        while depth and self.random.random() < 0.25:
            position = self.pick(["1", "2", "last()"])
            step += f"[{self.pick([position, *[self.test(depth - 1, variables)] * 3])}]"
        return step

    def path(self, depth, variables):
        steps = [self.step(depth, variables) for _ in range(self.pick([1, 1, 1, 2]))]
        starts = [f"${name}/" for name, kind in variables.items() if kind == "nodes"]
        path = self.pick([""] * 8 + ["/", "current()/", *starts, *starts]) + "/".join(steps)
        return f"{path} | {self.path(depth, variables)}" if self.random.random() < 0.15 else path

    def test(self, depth, variables):
        if depth and (roll := self.random.random()) < 0.4:
            one, other = self.test(depth - 1, variables), self.test(depth - 1, variables)
            if roll < 0.15:
                return f"not({one})"
            return f"({one}) {self.pick(['and', 'or'])} ({other})"
        path = self.path(depth and depth - 1, variables)
        subject = self.pick([f"({path})", f"@{self.pick(NAMES)}", *(f"${v}" for v in variables)])
        return self.pick(
            [
                *[path, f"not({path})", subject] * 2,
                *[f"{subject} {self.pick(['=', '=', '!='])} '{self.pick(VALUES)}'"] * 4,
                f"{subject} {self.pick(['=', '&gt;'])} {self.pick('01')}",
                f"count({path}) {self.pick(['=', '&gt;'])} {self.pick('012')}",
                f"position() {self.pick(['=', '!='])} {self.pick(['1', '2', 'last()'])}",
                f"local-name() = '{self.pick(NAMES)}'",
                f"contains({subject}, 'x')",
            ]
        )

    def body(self, depth, variables):
        variables = dict(variables)
        self.count += 1
        code = f"<m{self.count}/>"
        for _ in range(self.pick([1, 2]) if depth else 0):
            code += self.instruction(depth - 1, variables)
        return code

    def instruction(self, depth, variables):
        match self.pick(["if", "if", "choose", "choose", "for-each", "variable", "value"]):
            case "if":
                test = self.test(2, variables)
                return f'<xsl:if test="{test}">{self.body(depth, variables)}</xsl:if>'
            case "choose":
                whens = "".join(
                    f'<xsl:when test="{self.test(1, variables)}">{self.body(depth, variables)}'
                    "</xsl:when>"
                    for _ in range(self.pick([1, 2, 3]))
                )
                last = f"<xsl:otherwise>{self.body(depth, variables)}</xsl:otherwise>"
                return f"<xsl:choose>{whens}{last}</xsl:choose>"
            case "for-each":
                select = self.path(1, variables)
                return (
                    f'<xsl:for-each select="{select}">{self.body(depth, variables)}</xsl:for-each>'
                )
            case "variable":
                return self.variable(variables) + self.instruction(depth, variables)
        return f'<n count="{{count({self.path(2, variables)})}}"/>'

    def variable(self, variables):
        self.count += 1
        name, kind = f"v{self.count}", self.pick(["nodes", "nodes", "truth", "tree"])
        select = self.path(1, variables) if kind == "nodes" else self.test(1, variables)
        variables[name] = kind
        if kind == "tree":
            return f'<xsl:variable name="{name}"><xsl:value-of select="{select}"/></xsl:variable>'
        return f'<xsl:variable name="{name}" select="{select}"/>'

    def stylesheet(self):
        """It applies one template to every node, with each kind of argument."""
        patterns = ["a", "a/b", "*", "node()", "@*", "text()", "/", "*[@a]", "a[not(b)]", "b[2]"]
        match = " | ".join(self.random.sample(patterns, self.pick([1, 1, 2])))
        calls = "".join(
            f'<xsl:apply-templates select="/ | //node() | //@*" mode="m">'
            f'<xsl:with-param name="p" select="{argument}"/></xsl:apply-templates>'
            for argument in ARGUMENTS
        )
        return wrapped(
            f'<xsl:variable name="fragment"><a/></xsl:variable>'
            f'<xsl:template match="/"><out>{calls}</out></xsl:template>'
            f'<xsl:template match="/ | node() | @*" mode="m" priority="-9"/>\n'
            f'<xsl:template match="{match}" mode="m"><xsl:param name="p"/>'
            f"{self.body(3, {'p': 'any'})}</xsl:template>",
            match=None,
        )

    def document(self, depth=3):
        name = self.pick(NAMES)
        attributes = "".join(f' {n}="{self.pick(VALUES)}"' for n in NAMES if self.pick([0, 1]))
        children = [
            self.document(depth - 1) for _ in range(self.pick([0, 1, 2, 3]) if depth else 0)
        ]
        return f"<{name}{attributes}>{self.pick(VALUES)}{''.join(children)}</{name}>"
