import shutil
import subprocess
from itertools import cycle
from random import Random

import pytest

import xlint
from tests import random_formulas
from translators.hxpath import terms
from translators.hxpath.meaning import term_of
from translators.hxpath.parser import parse_formula
from xlint.tableau.frames import GRAPHS
from xlint.tableau.model import Model
from xlint.tableau.pictures import draw_model
from xlint.tableau.proof import record

SPLIT = "(p | q) & (u | v) & (~p | r) & (~p | ~r) & (~q | <a>(s & t)) & [a]~s & <b>w"


def test_a_proof_has_only_the_steps_that_its_clashes_need():
    assert xlint.solve(SPLIT).proof().splitlines()[1:] == [
        " 2  (∧) 1          #n0:(p | q)",
        " 3  (∧) 1          #n0:(~p | r)",
        " 4  (∧) 1          #n0:(~p | ~r)",
        " 5  (∧) 1          #n0:(~q | <a>(s & t))",
        " 6  (∧) 1          #n0:[a]~s",
        " 7  (¬∧) 2         ┌ #n0:p",
        " 8  (¬∧) 3, 7      │ #n0:r",
        "    clash 4, 7, 8  └ ✗",
        " 9  (¬∧) 2         #n0:q",
        "10  (¬∧) 5, 9      #n0:<a>(s & t)",
        "11  (◇) 10         #n1:(s & t)",
        "12  (◇) 10         #n0:<a>#n1",
        "13  (¬◇) 6, 12     #n1:~s",
        "14  (∧) 11         #n1:s",
        "    clash 13, 14   ✗",
    ]


def test_comparisons_go_by_the_papers_rule_names():
    proof = xlint.solve("<a != a> & <b>p & ~<a != b>").proof()
    for rule in ("int₁", "int₂", "child", "¬child", "com₁", "com₂", "@", "¬@", "dTrans"):
        assert f"({rule})" in proof


def test_an_open_branch_is_shown_too():
    assert xlint.solve("<a>p").proof().splitlines() == [
        "1  given  #n0:<a>p",
        "2  (◇) 1  #n1:p",
        "3  (◇) 1  #n0:<a>#n1",
        "This branch is open.",
    ]


def test_new_nominals_differ_from_those_of_the_formula():
    assert xlint.solve("#n0:p").proof().startswith("1  given    #nn0:#n0:p")


def test_a_proof_cites_only_its_own_branch_and_has_no_idle_line():
    random, splits = Random(2), 0
    shapes = cycle([random_formulas.HYBRID, ("(F <-> F)", "(F | F)", "[a]F", "<a>F")])
    for _ in range(250):
        term = term_of(
            parse_formula(random_formulas.formula(random, next(shapes), conjuncts=9)), verbatim=True
        )
        tableau = record([term], GRAPHS)
        branches, idle = [set()], set()
        for line in tableau.lines:
            assert set(line.premises) <= branches[-1]
            assert line.premises or line.rule in ("given", "cut")
            idle -= set(line.premises)
            if line.splits:
                splits += 1
                branches.append(set(branches[-1]))
            if line.number:
                branches[-1].add(line.number)
                idle.add(line.number)
            else:
                branches.pop()
        assert len(branches) == (0 if tableau.closed else 1)
        assert not (tableau.closed and idle)
    assert splits > 50


def test_every_formula_of_a_proof_can_be_read_back():
    tableau = record([term_of(parse_formula("<a/?(#1 & p) = b> & #1:~p"))], GRAPHS)
    formulas = [term_of(parse_formula(line.formula)) for line in tableau.lines if line.number]
    assert terms.at("1", terms.prop("p")) in formulas


def test_the_picture_of_a_tableau_forks_where_the_branch_splits():
    picture = xlint.solve(SPLIT).dot()
    assert [line.strip() for line in picture.splitlines() if "->" in line] == ["0 -> 1;", "0 -> 2;"]
    assert "[a]~s" in picture and "&lt;a&gt;(s &amp; t)" in picture


def test_the_picture_of_a_model():
    assert xlint.solve("<a/?(p & #i) = ?true>").dot().splitlines()[3:] == [
        '  0 [label="0\\ndefault: d0", peripheries=2];',
        '  1 [label="1 #i\\np\\ndefault: d0"];',
        '  0 -> 1 [label=" a"];',
        "}",
    ]


@pytest.mark.skipif(shutil.which("dot") is None, reason="needs Graphviz")
def test_graphviz_reads_the_pictures():
    awkward = Model(1, 0, {}, {'{local = "\\"<&>"}': (0,)}, {}, {})
    opened = xlint.solve("(p | q) & (~p | r) & (~p | ~r)", model=False)
    for picture in (xlint.solve(SPLIT).dot(), opened.dot(), draw_model(awkward)):
        done = subprocess.run(["dot", "-Tsvg"], input=picture.encode(), capture_output=True)
        assert (done.returncode, done.stderr) == (0, b"")
