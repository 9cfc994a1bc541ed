"""Seeded HXPath formulas, and small models to try them in."""

from random import Random

from xlint.tableau.model import Model

MODAL = ("(F & F)", "(F | F)", "(F | F | F)", "(F <-> F)", "<R>F", "[R]F", "~F")
HYBRID = (*MODAL, "N:F", "<P>F", "[P]F", "<P S P>", "<P S P>", "[P S P]", "N")
JOINS = ("#i:[a]<J S J>", "#i:[a]<J S J>", "#i:<a>F", "#j:[R]~<J S J>", "#i:[a/a](<J S J> | F)")
_WORDS = {
    "R": ("a", "a", "b"),
    "N": ("#i", "#j"),
    "S": ("=", "!=", "=", "!=", "={c}"),
    "J": ("@i/a", "@i/a/?p", "@i/a/?(~p)", "@j/a", "@i/a/a", "a", "?q", "?true"),
}


def formula(random: Random, shapes=HYBRID, depth: int = 3, conjuncts: int = 5) -> str:
    def grow(shape: str, depth: int) -> str:
        return "".join(expand(letter, depth) for letter in shape)

    def expand(letter: str, depth: int) -> str:
        if letter == "F":
            atoms = ("p", "q", "r", "~p", "~q")
            return grow(random.choice(shapes if depth > 0 else atoms), depth - 1)
        if letter == "P":
            paths = ("R", "R", "@i", "@j/R", "?(F)")
            return grow(
                random.choice((*paths, "P/P", "(P | P)") if depth > 0 else paths), depth - 1
            )
        return random.choice(_WORDS[letter]) if letter in _WORDS else letter

    return " & ".join(expand("F", random.randint(1, depth)) for _ in range(conjuncts))


def model(random: Random, frame: str) -> Model:
    """In a tree every edge is an `a` edge, so that it suits any formula that names `a`."""
    nodes = range(random.randint(1, 4))

    def some(items, odds=0.5):
        return tuple(item for item in items if random.random() < odds)

    if frame == "graph":
        pairs = [(source, target) for source in nodes for target in nodes]
        edges = {"a": some(pairs, 0.35), "b": some(pairs, 0.35)}
    else:
        pairs = [(random.randrange(child), child) for child in nodes[1:]]
        edges = {"a": some(pairs, 1 if frame == "tree" else 0.7), "b": some(pairs, 0.4)}
    return Model(
        nodes=len(nodes),
        root=0 if frame == "tree" else random.choice(nodes),
        edges=edges,
        props={name: some(nodes) for name in "pqr"},
        nominals={name: random.choice(nodes) for name in "ij"},
        data={name: tuple(random.randrange(3) for _ in nodes) for name in ("default", "c")},
    )
