"""From files to their goals, and from goals to an answer or a folder."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Final

from translators.errors import InputError
from translators.hosts import SCHEMA_HOSTS, extension, host_of, read_unit
from translators.hosts.schematron import Schematron
from translators.hosts.sites import Unit
from translators.hosts.stylesheets import Stylesheet, module_file
from translators.hosts.xquery.unit import QueryUnit
from translators.hosts.xslt import Module
from xlint.analysis import Request
from xlint.analysis.examination import schema_reasoner
from xlint.checking.execution import Progress
from xlint.checking.faults import describe_fault
from xlint.coverage.folder import Folder
from xlint.coverage.goals import Goal, Missed, Outcome, goals_at
from xlint.coverage.queries import query_goals
from xlint.coverage.schematron.rules import schema_goals
from xlint.coverage.xslt.modules import Entry, module_goals
from xlint.questions import Answer
from xlint.reasoner import QUESTION_BUDGET, Reasoner
from xlint.schema import Schema, load_schema

FOLDER_BUDGET: Final = 20_000
_MOST_USERS: Final = 2

Targets = Sequence[tuple[str, Request]]


def witness_at(
    path: str,
    line: int,
    *,
    schemas: Sequence[Schema] = (),
    roots: Sequence[str] = (),
    budget: int | None = None,
) -> Answer:
    """A document that reaches the place on a line. For an assert, one that fails it."""
    budget = QUESTION_BUDGET if budget is None else budget
    unit = read_unit(path)
    schemas = schemas or [load_schema(own) for own in _own_schema(path)]
    goals = _goals(unit, Reasoner(budget=budget, schemas=schemas, roots=roots))
    misses = []
    for goal in goals_at(goals, path, line):
        outcome = goal.seek()
        if not isinstance(outcome, Missed):
            return Answer("sat", None, outcome.witness)
        misses.append(outcome)
    if not misses:
        raise InputError(_nothing_there(unit, goals, line), path, line)
    miss = min(misses, key=lambda miss: miss.proved)
    return Answer("unsat" if miss.proved else "unknown", miss.reason, None)


def _own_schema(path: str) -> tuple[str, ...]:
    """Rules that are embedded in a schema are about the documents that it allows."""
    return (path,) if extension(path) in SCHEMA_HOSTS else ()


def _nothing_there(unit: Unit, goals: list[Goal], line: int) -> str:
    message = "no template, branch or rule is on this line or around it"
    own = [goal for goal in goals if goal.extent.path == unit.path]
    if own:
        nearest = min(own, key=lambda goal: abs(goal.extent.line - line))
        return f"{message}; the nearest is the `{nearest.kind}` of line {nearest.extent.line}"
    if unit.refusals:
        refusal = unit.refusals[0]
        return f"{message}, since line {refusal.place.line} cannot be read: {refusal.message}"
    return f"{message}; the file has none that could be run"


def _goals(unit: Unit, reasoner: Reasoner) -> list[Goal]:
    if isinstance(unit, Module):
        return module_goals(Entry(Stylesheet(unit), reasoner))
    if isinstance(unit, Schematron):
        return schema_goals(unit, reasoner)
    return query_goals(unit, reasoner) if isinstance(unit, QueryUnit) else []


def write_witnesses(targets: Targets, path: str, progress: Progress | None = None) -> str:
    """Fill a folder with documents for the places of the files, and say how it went."""
    folder = Folder(path)
    try:
        for goal in _all_goals(sorted(targets), progress):
            folder.add(goal, _outcome(goal))
    finally:
        folder.close()
    return folder.summary()


def _outcome(goal: Goal) -> Outcome:
    try:
        return goal.seek()
    except InputError as error:
        return Missed(str(error))
    except Exception as fault:
        return Missed(describe_fault(fault))


def _all_goals(targets: Targets, progress: Progress | None) -> Iterator[Goal]:
    users = _users([path for path, _ in targets if host_of(path) == "xslt"])

    @lru_cache(maxsize=4)
    def reasoner(request: Request) -> Reasoner:
        return schema_reasoner(request, FOLDER_BUDGET if request.budget is None else request.budget)

    @lru_cache(maxsize=2 * _MOST_USERS + 2)
    def entry(path: str, request: Request) -> Entry:
        return Entry(Stylesheet(module_file(path).module), reasoner(request))

    told = set()
    for done, (path, request) in enumerate(targets):
        if progress:
            progress(done, len(targets))
        with suppress(InputError):
            if host_of(path) == "xslt":
                around = [entry(user, request) for user in users.get(os.path.realpath(path), [])]
                goals = module_goals(entry(path, request), around)
            else:
                request = request._replace(schemas=request.schemas or _own_schema(path))
                goals = _goals(read_unit(path, request.catalogs), reasoner(request))
            # A fragment of Schematron comes up with each schema that includes it.
            keys = [(goal.extent, goal.result, goal.instance) for goal in goals]
            yield from (goal for goal, key in zip(goals, keys, strict=True) if key not in told)
            told.update(keys)


def _users(paths: Sequence[str]) -> dict[str, list[str]]:
    """For each module, the smallest of the stylesheets that use it and that none of them uses."""
    used: dict[str, list[str]] = {}
    for path in paths:
        with suppress(InputError):
            levels = Stylesheet(module_file(path).outline).levels
            used[path] = [file.identity for level in levels for file in level.files][1:]
    inner = {identity for identities in used.values() for identity in identities}
    users: dict[str, list[str]] = {}
    for path in sorted(used, key=lambda path: len(used[path])):
        if os.path.realpath(path) not in inner:
            for identity in dict.fromkeys(used[path]):
                users.setdefault(identity, []).append(path)
    return {identity: found[:_MOST_USERS] for identity, found in users.items()}
