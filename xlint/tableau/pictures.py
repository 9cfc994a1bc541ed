"""Tableaux and models in Graphviz's DOT language."""

from collections import Counter
from collections.abc import Container
from html import escape
from textwrap import wrap
from typing import Final

from xlint.tableau.model import Model
from xlint.tableau.proof import Line, Tableau

_FONT: Final = 'fontname="Helvetica", fontsize=11'
_COLUMNS: Final = 70
_ROWS_IN_A_BOX: Final = 200
"""Graphviz refuses a table that is very large."""


def draw_tableau(tableau: Tableau) -> str:
    """A box for each stretch without a split."""
    boxes: list[list[Line]] = []
    edges: list[str] = []
    forks: list[int] = []
    for line in tableau.lines:
        ended = bool(boxes) and not boxes[-1][-1].number
        if not boxes or ended or line.splits or len(boxes[-1]) == _ROWS_IN_A_BOX:
            above = forks.pop() if ended else len(boxes) - 1
            if boxes:
                edges.append(f"{above} -> {len(boxes)}")
            if line.splits:
                forks.append(above)
            boxes.append([])
        boxes[-1].append(line)
    tables = ["".join(map(_row, lines)) for lines in boxes]
    if not tableau.closed:
        tables[-1] += '<tr><td colspan="3"><font color="darkgreen">open</font></td></tr>'
    nodes = [
        f'{number} [label=<<table cellborder="0" cellspacing="0" color="gray">{rows}</table>>]'
        for number, rows in enumerate(tables)
    ]
    style = ["ordering=out", f"node [shape=plain, {_FONT}]", "edge [arrowhead=none]"]
    return _graph("tableau", [*style, *nodes, *edges])


def _row(line: Line) -> str:
    if not line.number:
        return f'<tr><td colspan="3"><font color="red">✗ {line.justification}</font></td></tr>'
    formula = "".join(f'{escape(part)}<br align="left"/>' for part in wrap(line.formula, _COLUMNS))
    rule = f'<font color="gray35">{escape(line.justification)}</font>'
    cells = (f'<td align="left">{cell}</td>' for cell in (line.number, formula, rule))
    return f"<tr>{''.join(cells)}</tr>"


def draw_model(
    model: Model, *, rooted: bool = True, upward: Container[str] = (), level: Container[str] = ()
) -> str:
    """Each node shows its nominals, its propositions and its data. The root has a double border.

    If the model is not `rooted`, its root is only where formulas were stated, and is left out.
    Edges point down, but for those of the `upward` relations and of those that stay `level`.
    """
    labels = [[str(node)] for node in range(model.nodes)]
    for name, node in model.nominals.items():
        labels[node][0] += f" #{name}"
    for name, nodes in model.props.items():
        for node in nodes:
            labels[node] += wrap(name, _COLUMNS)
    for criterion, classes in model.data.items():
        sizes = Counter(classes)
        for node, value in enumerate(classes):
            if rooted or sizes[value] > 1:
                labels[node].append(f"{criterion}: d{value}")
    statements = [f"node [shape=box, style=rounded, {_FONT}]", f"edge [{_FONT}]"]
    for node, label in enumerate(labels):
        if node != model.root:
            statements.append(f"{node} [label={_quoted(label)}]")
        elif rooted:
            statements.append(f"{node} [label={_quoted(label)}, peripheries=2]")
    for relation, pairs in model.edges.items():
        style = f"label={_quoted([' ' + relation])}"
        if relation in upward:  # Graphviz puts the tail of an edge above its head.
            pairs, style = tuple((b, a) for a, b in pairs), f"{style}, dir=back"
        elif relation in level:
            style += ", constraint=false"
        statements += [f"{a} -> {b} [{style}]" for a, b in pairs]
    return _graph("model", statements)


def _quoted(lines: list[str]) -> str:
    escaped = (
        line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines
    )
    return '"' + "\\n".join(escaped) + '"'


def _graph(name: str, statements: list[str]) -> str:
    return "\n".join([f"digraph {name} {{", *(f"  {statement};" for statement in statements), "}"])
