"""The order in which the operations of a network are visited."""

from collections.abc import Sequence

Edges = Sequence[Sequence[int]]


def components(users: Edges, operands: Edges) -> tuple[list[int], list[tuple[int, int]]]:
    """The operations by strongly connected components, operands first.

    Also, for each place in that order, where its component starts and ends.
    """
    finished = _postorder(users)
    ranks = [0] * len(users)
    for rank, number in enumerate(finished):
        ranks[number] = -rank
    order: list[int] = []
    bounds: list[tuple[int, int]] = []
    placed = [False] * len(users)
    for start in reversed(finished):
        if not placed[start]:
            placed[start], component = True, [start]
            for number in component:
                for operand in operands[number]:
                    if not placed[operand]:
                        placed[operand] = True
                        component.append(operand)
            component.sort(key=ranks.__getitem__)
            bounds += [(len(order), len(order) + len(component))] * len(component)
            order += component
    return order, bounds


def _postorder(edges: Edges) -> list[int]:
    finished, seen = [], [False] * len(edges)
    # A number's complement marks the moment at which all that it leads to has been seen.
    pending = list(reversed(range(len(edges))))
    while pending:
        if (number := pending.pop()) < 0:
            finished.append(~number)
        elif not seen[number]:
            seen[number] = True
            pending.append(~number)
            pending += edges[number][::-1]
    return finished
