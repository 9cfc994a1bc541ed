"""Path terms, the formulas that walk them, and the substitution of nominals."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Final

from translators.hxpath import terms
from translators.hxpath.terms import FALSE, TRUE, Nominal, Term, intern


def step(relation: str) -> Term:
    return intern(terms.STEP, relation)


def jump(name: Nominal) -> Term:
    return intern(terms.JUMP, None, (terms.nominal(name),))


def where(formula: Term) -> Term:
    """`?formula`"""
    return intern(terms.TEST, None, (formula,))


SELF: Final = where(TRUE)
NOWHERE: Final = where(FALSE)


def sequence(*paths: Term) -> Term:
    flat: list[Term] = []
    for path in paths:
        for part in path.parts if path.kind == terms.SEQUENCE else (path,):
            if part.kind == terms.TEST and flat and flat[-1].kind == terms.TEST:
                part = where(terms.both(flat.pop().parts[0], part.parts[0]))
            if part is NOWHERE:
                return NOWHERE
            if part is not SELF:
                flat.append(part)
    if len(flat) > 1:
        return intern(terms.SEQUENCE, None, tuple(flat))
    return flat[0] if flat else SELF


def union(paths: Iterable[Term]) -> Term:
    flat = {
        part: None
        for path in paths
        for part in (path.parts if path.kind == terms.UNION else (path,))
        if part is not NOWHERE
    }
    if len(flat) > 1:
        return intern(terms.UNION, None, tuple(flat))
    return next(iter(flat), NOWHERE)


def store(name: str, path: Term) -> Term:
    """The path, in which `name` is the node where it starts."""
    return intern(terms.STORE, name, (path,)) if name in path.nominals else path


@lru_cache(maxsize=1 << 14)
def diamond(path: Term, body: Term = TRUE) -> Term:
    """`<path>body`, spelt with single steps."""
    # A task wraps the top of `done` in one path; a (path, count) task joins finished pieces.
    done = [body]
    tasks: list[Term | tuple[Term, int]] = [path]
    while tasks:
        task = tasks.pop()
        if isinstance(task, tuple):
            _resume(*task, done, tasks)
        elif task.kind == terms.STEP:
            done.append(terms.some(task.symbol, done.pop()))
        elif task.kind == terms.JUMP:
            done.append(terms.at(task.parts[0].symbol, done.pop()))
        elif task.kind == terms.TEST:
            done.append(terms.both(task.parts[0], done.pop()))
        elif task.kind == terms.SEQUENCE:
            tasks.extend(task.parts)
        elif task.kind == terms.UNION:
            tasks.append((task, 0))
        else:
            if task.symbol in done[-1].nominals:
                name = terms.fresh_name(task.parts[0], done[-1])
                task = store(name, substitute(task.parts[0], {task.symbol: name}))
            tasks += [(task, 0), task.parts[0]]
    return done[0]


def _resume(path: Term, count: int, done: list[Term], tasks: list[Term | tuple[Term, int]]) -> None:
    """Go on with a binder, or with a union of which `count` sides lie above its body."""
    if path.kind == terms.STORE:
        done.append(terms.bind(path.symbol, done.pop()))
    elif count < len(path.parts):
        done.append(done[-count - 1])
        tasks += [(path, count + 1), path.parts[count]]
    else:
        done[-count - 1 :] = [terms.any_of(done[-count:])]


def box(path: Term, body: Term) -> Term:
    """`[path]body`"""
    return diamond(path, body.negation).negation


def substitute(term: Term, names: Mapping[Nominal, Nominal]) -> Term:
    """The term with free nominals renamed."""
    done: dict[Term, Term] = {}
    pending = [term]
    while pending:
        top = pending[-1]
        if top in done:
            pass
        elif top.nominals.isdisjoint(names):
            done[top] = top
        elif top.kind in (terms.NOMINAL, terms.NOT_NOMINAL):
            renamed = terms.nominal(names[top.symbol])
            done[top] = renamed if top.kind == terms.NOMINAL else renamed.negation
        elif top.kind in (terms.BIND, terms.STORE) and (
            top.symbol in names or top.symbol in names.values()
        ):
            name = terms.fresh_name(top.parts[0], taken=(*names, *names.values()))
            done[top] = intern(
                top.kind, name, (substitute(top.parts[0], {**names, top.symbol: name}),)
            )
        elif waiting := [part for part in top.parts if part not in done]:
            pending += waiting
            continue
        else:
            done[top] = _rebuild(top, tuple([done[part] for part in top.parts]))
        pending.pop()
    return done[term]


def _rebuild(term: Term, parts: tuple[Term, ...]) -> Term:
    if term.kind == terms.AND:
        return terms.all_of(parts)
    if term.kind == terms.OR:
        return terms.any_of(parts)
    return intern(term.kind, term.symbol, parts, term.group)
