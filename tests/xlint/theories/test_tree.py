"""The theory of finite ordered trees, asked directly in HXPath."""

import pytest

from translators.hxpath.terms import FALSE, TRUE, at, both, either, every, nominal, prop, some
from translators.xpath.vocabulary import ANCESTOR, CHILD, DESCENDANT, EARLIER, LATER, PARENT
from xlint.tableau.search import Closed, Open, search
from xlint.theories.tree import TREES

P, Q, HERE = prop("p"), prop("q"), nominal("here")


def outcome(*formulas):
    return next(search([at("here", formula) for formula in formulas], TREES, 50_000))


@pytest.mark.parametrize(
    "formulas",
    [
        (some(DESCENDANT, HERE),),
        (some(CHILD, some(CHILD, HERE)),),
        (some(LATER, some(LATER, HERE)),),
        (some(LATER, TRUE), every(PARENT, FALSE)),
        (some(LATER, some(PARENT, P)), some(PARENT, P.negation)),
        (some(DESCENDANT, P), every(CHILD, FALSE)),
        (some(DESCENDANT, P), every(CHILD, both(P.negation, every(CHILD, FALSE)))),
        (some(ANCESTOR, P), every(PARENT, FALSE)),
        (some(ANCESTOR, P), every(ANCESTOR, some(ANCESTOR, TRUE))),
        (some(CHILD, P), every(CHILD, some(LATER, TRUE))),
        (
            some(CHILD, both(P, every(LATER, FALSE), every(EARLIER, FALSE))),
            some(CHILD, P.negation),
        ),
        (
            some(ANCESTOR, both(P, every(ANCESTOR, FALSE))),
            some(ANCESTOR, both(P.negation, every(ANCESTOR, FALSE))),
        ),
    ],
)
def test_what_no_finite_tree_allows_is_refuted(formulas):
    assert isinstance(outcome(*formulas), Closed)


def test_the_proof_names_only_the_formulas_that_clash():
    assert outcome(some(CHILD, P), some(CHILD, Q), every(DESCENDANT, Q.negation)) == Closed((1, 2))


def test_a_short_cut_is_explained_by_child_edges():
    not_yet = every(CHILD, both(P.negation, every(CHILD, P.negation)))
    found = outcome(some(DESCENDANT, both(P, nominal("deep"))), not_yet)
    assert isinstance(found, Open)
    above = list(found.branch.named("deep")[0].reach(PARENT))
    assert above.index(found.branch.named("here")[0]) == 2


def test_children_that_ask_for_each_other_end_in_a_finite_model():
    other = either(some(LATER, P), some(EARLIER, P))
    found = outcome(some(CHILD, P), every(CHILD, other))
    assert isinstance(found, Open)
    assert len(found.branch.named("here")[0].successors(CHILD)) >= 2
