"""`xlint.check`."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from xlint.checking.plan import Options
from xlint.checking.report import Report
from xlint.checking.run import Check
from xlint.checking.selection import Selection, rule_names

if TYPE_CHECKING:
    from xlint.schema import FilePath, Schema


def check(
    paths: FilePath | Iterable[FilePath],
    *,
    schema: Schema | FilePath | Iterable[Schema | FilePath] | None = None,
    root: str | Iterable[str] | None = None,
    select: str | Iterable[str] | None = None,
    ignore: str | Iterable[str] | None = None,
) -> Report:
    """Lint files and folders in this process, under their configuration, as `xlint check` does.

    A file that cannot be read is listed in the report's `errors`. An unknown rule, a broken
    `schema` and a damaged baseline raise XlintError.
    """
    chosen = None if select is None else rule_names(_listed(select), "select")
    options = Options(
        Selection(chosen, ignore=rule_names(_listed(ignore), "ignore")), roots=_listed(root)
    )
    if schema is not None:
        options = _with_schemas(options, schema)
    named = [paths] if isinstance(paths, str | os.PathLike) else paths
    return Check([os.fspath(path) for path in named], options).run()


def _listed(names: str | Iterable[str] | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names or ())


def _with_schemas(
    options: Options, schema: Schema | FilePath | Iterable[Schema | FilePath]
) -> Options:
    from xlint.schema import Schema, validity

    given = [schema] if isinstance(schema, Schema | str | os.PathLike) else schema
    schemas = validity(given, options.roots).schemas
    return options._replace(
        schemas=tuple(each.path for each in schemas),
        catalogs=tuple(dict.fromkeys(path for each in schemas for path in each.catalogs)),
    )
