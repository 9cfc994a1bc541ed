"""Random questions whose answer lxml knows: each describes a node of a random document."""

from random import Random

import pytest
from lxml import etree

import xlint

STRINGS = ("", "1", "2", "12", "1.0", " 1", "-3", "0.5", "u", "uv", "U", "u v", " u ", "a-b")
NUMBERS = ("0", "1", "2", "3", "0.5", "12")
ORDERS = ("=", "!=", "<", "<=", ">", ">=")
NODES = ("@x", "@x", "@y", "@y", ".", ".", "a", "b", "text()", "*", "a/@x", "..", "*[2]", ".//b")


class Generator:
    def __init__(self, seed):
        self.random = Random(seed)
        self.pick = self.random.choice

    def element(self, depth):
        node = etree.Element(self.pick("ab"))
        for name in "xy":
            if self.random.random() < 0.8:
                node.set(name, self.pick(STRINGS))
        node.text = self.pick((None, self.pick(STRINGS))) or None
        for _ in range(self.random.randint(0, 2) if depth else 0):
            node.append(self.element(depth - 1))
            node[-1].tail = self.pick((None, None, self.pick(STRINGS))) or None
        return node

    def literal(self):
        return f"'{self.pick(STRINGS)}'"

    def string(self, depth):
        if not depth or self.random.random() < 0.5:
            return self.pick((*NODES, "name()", "local-name(*)"))
        inner, mark = self.string(depth - 1), self.literal()
        return self.pick(
            (
                f"normalize-space({inner})",
                f"concat({inner}, {mark})",
                f"concat({mark}, {inner}, {self.string(0)})",
                f"substring({inner}, {self.pick(NUMBERS)})",
                f"substring({inner}, 1, {self.pick(NUMBERS)})",
                f"substring-before({inner}, {mark})",
                f"substring-after({inner}, {mark})",
                f"translate({inner}, {mark}, {self.literal()})",
            )
        )

    def number(self, depth):
        if not depth or self.random.random() < 0.5:
            return self.pick((self.string(depth), f"string-length({self.string(depth)})"))
        inner = self.number(depth - 1)
        operator = self.pick(("+", "-", "*", "mod", "div"))
        other = self.pick((self.pick(NUMBERS), self.number(0)))
        function = self.pick(("floor", "ceiling", "round", "-", "number"))
        return self.pick((f"(({inner}) {operator} ({other}))", f"{function}({inner})"))

    def test(self):
        depth = self.pick((0, 0, 1, 2))
        text = self.pick((self.literal(), self.literal(), self.string(0)))
        number = self.pick((self.pick(NUMBERS), self.pick(NUMBERS), self.number(0)))
        return self.pick(
            (
                f"{self.string(depth)} {self.pick(ORDERS[:2])} {text}",
                f"{self.pick(('contains', 'starts-with'))}({self.string(depth)}, {text})",
                f"({self.number(depth)}) {self.pick(ORDERS)} {number}",
                self.pick((f"boolean({self.number(depth)})", f"boolean({self.string(depth)})")),
            )
        )

    def description(self):
        """A conjunction that is true at some element."""
        node = self.pick(list(self.element(self.pick((0, 1, 2))).iter()))
        tests = [self.test() for _ in range(self.random.randint(2, 7))]
        return " and ".join(test if node.xpath(test) else f"not({test})" for test in tests)


def replays(witness, test):
    document = etree.fromstring(witness.xml).getroottree()
    return document.xpath(f"count(({witness.context})[boolean({test})])") == 1


@pytest.mark.parametrize("seed", range(4))
def test_what_is_true_somewhere_is_never_unsat_and_mostly_gets_a_witness(seed):
    generator, verdicts = Generator(seed), []
    for _ in range(25):
        test = generator.description()
        answer = xlint.satisfiable(test, budget=20_000)
        assert answer.verdict != "unsat", test
        assert answer.witness is None or replays(answer.witness, test), test
        verdicts.append(answer.verdict)
    assert verdicts.count("sat") >= 23
