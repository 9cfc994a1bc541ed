"""The expansion rules. Each takes a formula that has arrived at a node i, and its reasons."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from translators.hxpath import paths, terms
from translators.hxpath.terms import Nominal, Term
from xlint.tableau.branch import GUESS, Branch, Clash, Node, same_data

Rule = Callable[[Branch, Node, Term, int], None]


def nothing(branch: Branch, node: Node, term: Term, because: int) -> None:
    """For formulas whose only effect is to clash with their negation."""


def bottom(branch: Branch, node: Node, term: Term, because: int) -> None:
    raise Clash(because)


def literal(branch: Branch, node: Node, term: Term, because: int) -> None:
    for hook in branch.proposition_hooks:
        hook(node, term, because)


def nominal(branch: Branch, node: Node, term: Term, because: int) -> None:
    """From i:j, one node for both."""
    other, merged = branch.named(term.symbol)
    if other is not node:
        branch.merge(node, other, because | merged)


def conjunction(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(∧): from i:(φ & ψ), i:φ and i:ψ."""
    add, label = branch.add, node.label
    for part in term.parts:
        if part not in label:
            add(node, part, because, "∧")


def disjunction(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(¬∧) splits the branch, so it is left to the search."""
    branch.disjunctions.append((node, term))


def satisfaction(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(nom): from i:j:φ, j:φ."""
    target, merged = branch.named(term.parts[0].symbol)
    branch.add(target, term.parts[1], because | merged, "nom")


def box(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(¬◇): from i:[a]φ, j:φ for each successor j, now or later."""
    boxes = node.boxes.setdefault(term.symbol, [])
    boxes.append(term)
    branch.trail.append(boxes.pop)
    if node.edges:
        for target, linked in node.successors(term.symbol):
            branch.hand_down(term, target, because | linked)


def demand(branch: Branch, node: Node, term: Term, because: int) -> None:
    """i:<a>j is an edge. Any other diamond may need a new node, so it waits its turn."""
    body = term.parts[0]
    if body.kind == terms.NOMINAL:
        target, merged = branch.named(body.symbol)
        branch.link(term.symbol, node, target, because | merged)
    else:
        branch.diamonds.append((node, term))


def diamond(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(◇): from i:<a>φ, i:<a>j and j:φ for a new j, unless an old node will do.

    A node is one older than the node that caused it when its diamond looks like one that came
    before in that line, so only a line without end ages without end. Past the age limit, the
    old nodes are tried instead; that is a guess, and the search raises the limit if it fails.
    """
    relation, body, logic = term.symbol, term.parts[0], branch.logic
    if _served(branch, node, relation, body, because):
        return
    if branch.size_limit and _renamed(branch, node, term, because):
        return
    cause = node
    for name in term.nominals:
        if isinstance(name, int) and name > cause.number:
            cause = branch.nodes[name]
    age, lineage = cause.age, cause.lineage
    if term.height >= cause.height:
        look = (relation, term.height, body.kind, len(body.parts))
        if look in lineage:
            age += 1
        else:
            lineage = lineage | {look}
    if age > branch.age_limit:
        branch.limited = True
        ways = [
            terms.both(terms.at(old.number, body), terms.some(relation, old.name))
            for old in _candidates(branch, node, relation)
        ]
        branch.steps += len(ways)
        branch.add(node, terms.any_of(ways), because | GUESS, "reuse")
        return
    olds = list(_candidates(branch, node, relation)) if branch.size_limit else None
    witness = branch.new_node()
    witness.height, witness.lineage, witness.age = term.height, lineage, age
    branch.add(witness, body, because, "◇")
    if age and relation in logic.well_founded:
        branch.add(witness, term.negation, because, "farthest")
    branch.link(relation, node, witness, because, "◇")
    if olds is not None:
        identify(branch, witness, olds)


def identify(branch: Branch, new: Node, olds: list[Node]) -> None:
    """A new node is one of the old ones, or none of them. Past the size limit, guess the first."""
    same = terms.any_of([old.name for old in olds])
    branch.steps += len(olds)
    if sum(1 for _ in branch.live_nodes()) > branch.size_limit + len(branch.names) + 1:
        branch.add(new, same, GUESS, "reuse")
    elif olds:
        # Made without simplifying, which could tell that it is always true.
        cases = (*[old.name for old in olds], same.negation)
        branch.add(new, terms.intern(terms.OR, None, cases), 0, "cut")


def _served(branch: Branch, node: Node, relation: str, body: Term, because: int) -> bool:
    """Whether an old node is, or has to be, the witness of a diamond."""
    # A formula that begins with a jump is as true at one successor as at another.
    if (relation in branch.logic.functional or body.kind == terms.AT) and (
        only := node.successor(relation)
    ):
        branch.add(only[0], body, because | only[1], "◇")
        return True
    if node.edges.get(relation):
        transitive = relation in branch.logic.transitive
        olds = node.reach(relation) if transitive else dict(node.successors(relation))
        if any(branch.holds(old, body) for old in olds):
            return True
    if body.kind == terms.AND and body.nominals:
        for part in body.parts:
            if part.kind == terms.NOMINAL:
                target, merged = branch.named(part.symbol)
                branch.add(target, body, because | merged, "◇")
                branch.link(relation, node, target, because | merged, "◇")
                return True
    return False


def _renamed(branch: Branch, node: Node, term: Term, because: int) -> bool:
    """Restate a formula that names merged nodes, or each merge would bring new diamonds."""
    survivors: dict[Nominal, Nominal] = {}
    for name in term.nominals:
        if isinstance(name, int) and branch.nodes[name].alias is not None:
            survivor, merged = branch.named(name)
            survivors[name] = survivor.number
            because |= merged
    if survivors:
        branch.add(node, paths.substitute(term, survivors), because, "copy")
    return bool(survivors)


def _candidates(branch: Branch, node: Node, relation: str) -> Iterable[Node]:
    if branch.logic.candidates is not None:
        return branch.logic.candidates(branch, node, relation)
    return dict.fromkeys([*dict(node.successors(relation)), *branch.live_nodes()])


def comparison(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(int₁), (int₂), (com₁), (com₂): walk the left path, then the right one from where it began.

    i:<α ⋈ β> gives i:<α><?true ⋈ @i/β>, and j:<?true ⋈ β> gives j:<β>(its data ⋈ j's). The
    diamonds and boxes then do the work of (child), (test), (∪) and their negative forms.
    """
    walked = _walk(term if term.kind == terms.COMPARE else term.negation, node.number)
    side = "com" if term.parts[0] is paths.SELF else "int"
    if term.kind == terms.COMPARE:
        branch.add(node, walked, because, side + "₁")
    else:
        branch.add(node, walked.negation, because, side + "₂")


@lru_cache(maxsize=1 << 12)
def _walk(term: Term, here: int) -> Term:
    (criterion, equal), (left, right) = term.symbol, term.parts
    if left is paths.SELF:
        same = terms.same(criterion, here)
        return paths.diamond(right, same if equal else same.negation)
    start = right.parts[0] if right.kind == terms.SEQUENCE else right
    if start.kind != terms.JUMP:
        right = paths.sequence(paths.jump(here), right)
    return paths.diamond(left, terms.compare(paths.SELF, equal, right, criterion))


def same(branch: Branch, node: Node, term: Term, because: int) -> None:
    """<@i = @j> joins two data classes."""
    other, merged = branch.named(term.parts[0].symbol)
    if other is not node:
        branch.link(same_data(term.symbol), node, other, because | merged)
        branch.link(same_data(term.symbol), other, node, because | merged)


def different(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(dRef), (dTrans): from <@i != @j>, neither i nor any node with i's data is j."""
    elsewhere = term.parts[0].negation
    branch.add(node, elsewhere, because, "dRef")
    branch.add(node, terms.every(same_data(term.symbol), elsewhere), because, "dTrans")


def binder(branch: Branch, node: Node, term: Term, because: int) -> None:
    """(↓): from i:↓x.φ, i:φ with i for x."""
    branch.add(node, _instance(term, node.number), because, "↓")


@lru_cache(maxsize=1 << 12)
def _instance(term: Term, here: int) -> Term:
    return paths.substitute(term.parts[0], {term.symbol: here})


RULES: dict[int, Rule] = {
    terms.TOP: nothing,
    terms.BOTTOM: bottom,
    terms.PROP: literal,
    terms.NOT_PROP: literal,
    terms.NOMINAL: nominal,
    terms.NOT_NOMINAL: nothing,
    terms.AND: conjunction,
    terms.OR: disjunction,
    terms.DIAMOND: demand,
    terms.BOX: box,
    terms.COMPARE: comparison,
    terms.NOT_COMPARE: comparison,
    terms.SAME: same,
    terms.DIFFERENT: different,
    terms.AT: satisfaction,
    terms.BIND: binder,
}
