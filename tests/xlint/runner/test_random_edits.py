"""After any edits, what is kept from earlier checks gives the report that a fresh check gives.

Set EDIT_SEEDS to a range such as 100-300 to try more projects.
"""

import os
import random

import pytest

from tests.sheets import sheet
from xlint.runner.plan import Options, Planner
from xlint.runner.run import Check
from xlint.runner.session import Session

DTDS = [
    f"<!ELEMENT bed (plant*)><!ELEMENT plant ({content})><!ATTLIST plant kind CDATA #IMPLIED>"
    "<!ELEMENT name (#PCDATA)><!ELEMENT height (#PCDATA)>"
    for content in ("name, height?", "name+")
]
ENTRY = '[[schemas]]\nfiles = ["*.xsl"]\nschema = "bed.dtd"\n'
CONFIGS = [
    *(ENTRY + each for each in ("", 'root = ["plant"]', 'source-modes = ["m"]')),
    ENTRY + 'extra-names = ["hieght"]',
    ENTRY.replace("*.xsl", "lib/*.xsl"),
]
OTHERS = {"bed.dtd": DTDS, "lib/data.xml": ["<row><name/></row>", "<plant><row/></plant>"]}
FILES = ["main.xsl", "other.xsl", "lib/a.xsl", "lib/b.xsl", "lib/c.xsl"]
HEADS = [
    *(f'match="{each}"' for each in ("/", "bed", "plant", "*[not(self::bed)]", "bed/plant")),
    *('match="plant[@kind]"', 'match="*" mode="m"', 'match="name" mode="m"'),
    *('match="@*|node()" mode="m"', 'match="row" mode="#all"', 'name="label"', 'name="list"'),
]
INSTRUCTIONS = [
    *(f'<xsl:value-of select="{each}"/>' for each in ("name", "height", "hieght", "@a/b", "plant")),
    *(f'<xsl:value-of select="{each}"/>' for each in ("$size", "size", "$p/name", "$tree/row")),
    *(f'<xsl:call-template name="{each}"/>' for each in ("label", "list")),
    *(f'<xsl:apply-templates select="{each}" mode="m"/>' for each in (".", "name", "$tree")),
    '<xsl:call-template name="label"><xsl:with-param name="p" select=".."/></xsl:call-template>',
    '<p><xsl:call-template name="list"/><xsl:attribute name="id">1</xsl:attribute></p>',
    '<xsl:copy><xsl:apply-templates select="@*|node()" mode="#current"/></xsl:copy>',
    '<xsl:copy><row/></xsl:copy><xsl:copy-of select="*"/>',
    '<xsl:variable name="v"><xsl:apply-templates mode="m"/></xsl:variable>'
    '<xsl:value-of select="$v/plant/row, $v/hieght, $v/plant/name eq 1"/>',
    '<xsl:variable name="v" as="node()*"><xsl:call-template name="list"/></xsl:variable>'
    '<xsl:value-of select="$v/name, $v/self::row"/>',
    """<xsl:apply-templates select="doc('data.xml')/*, doc(@kind)" mode="m"/>""",
    """<xsl:value-of select="key('k', 1)/name, Q{urn:f}up(.)/plant"/>""",
    *("<xsl:apply-templates/>", "<xsl:next-match/>", "<hieght/>", "<row/>", "text", "\n"),
]
DECLARATIONS = [
    '<xsl:variable name="size" select="1"/>',
    '<xsl:variable name="tree"><row/></xsl:variable>',
    '<xsl:variable name="tree"><cell/></xsl:variable>',
    '<xsl:variable name="tree"><xsl:apply-templates select="/*" mode="m"/></xsl:variable>',
    *(f'<xsl:key name="k" match="{each}" use="1"/>' for each in ("bed", "plant")),
    '<xsl:function name="Q{urn:f}up"><xsl:param name="n"/><xsl:sequence select="$n/.."/>'
    "</xsl:function>",
    '<xsl:mode name="m" on-no-match="shallow-copy"/>',
    "\n",
]


class Author:
    """Each file is a list of declarations; a template is a list of its head and instructions."""

    def __init__(self, seed, has_schema):
        self.others = OTHERS | {"xlint.toml": CONFIGS if has_schema else ["\n"]}
        self.random = random.Random(seed)
        self.files = {name: [self.declaration(name) for _ in range(4)] for name in FILES}
        self.files["main.xsl"][:0] = [f'<xsl:include href="lib/{x}.xsl"/>' for x in "ab"]

    def declaration(self, name):
        choose, kind = self.random.choice, self.random.random()
        if kind < 0.15:
            folder = "" if "/" in name else "lib/"
            return f'<xsl:{choose(["include", "import"])} href="{folder}{choose("abc")}.xsl"/>'
        if kind < 0.3:
            return choose(DECLARATIONS)
        parameter = choose(["", '<xsl:param name="p"/>'])
        return [f"<xsl:template {choose(HEADS)}>{parameter}", *self.random.sample(INSTRUCTIONS, 2)]

    def text(self, name):
        parts = self.files[name]
        lines = ["\n".join([*p, "</xsl:template>"]) if isinstance(p, list) else p for p in parts]
        return sheet(*lines, version="2.0")

    def edit(self):
        """A file, and its new text or None."""
        choose, kind, name = self.random.choice, self.random.random(), self.random.choice(FILES)
        parts = self.files[name]
        templates = [part for part in parts if isinstance(part, list)]
        if kind < 0.15:
            other = choose(list(self.others))
            return other, choose(self.others[other])
        if kind < 0.2:
            return name, None
        if kind < 0.25:
            return name, self.text(name).replace("</xsl:template>", "<</xsl:template>", 1)
        if kind < 0.7 and templates:
            template = choose(templates)
            template[self.random.randrange(1, len(template))] = choose(INSTRUCTIONS)
        else:
            parts[self.random.randrange(len(parts))] = self.declaration(name)
        return name, self.text(name)


def report(paths, cache, jobs=1):
    return Check(Planner(paths, Options(cache=cache, jobs=jobs))).run().as_dict()


@pytest.mark.parametrize("has_schema", [False, True])
@pytest.mark.parametrize("seed", range(*map(int, os.environ.get("EDIT_SEEDS", "0-4").split("-"))))
def test_a_warm_check_equals_a_cold_one(project, seed, has_schema):
    author, session, rules = Author(seed, has_schema), Session(["."]), set()
    for name, texts in author.others.items():
        project.write(name, texts[0])
    for name in FILES:
        project.write(name, author.text(name))
    for _ in range(12):
        name, text = author.edit()
        project.write(name, text) if text else (project.folder / name).unlink(missing_ok=True)
        session.changed_on_disk(name)
        paths = author.random.choice([["."], ["."], [author.random.choice(FILES)]])
        cold, jobs = report(paths, None), author.random.choice([1, 1, 2])
        for warm in (report(paths, "disk", jobs), session.check(paths).as_dict()):
            assert warm["findings"] == cold["findings"]
            assert warm == cold
        assert not any("internal error" in error["message"] for error in cold["errors"])
        assert not any("xlint.toml" in str(error) for error in cold["errors"])
        rules.update(finding["rule"] for finding in cold["findings"])
    assert len(rules) >= 3
