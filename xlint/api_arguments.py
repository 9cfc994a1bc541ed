"""The arguments of the Python API, which anything may have been passed for."""

import os
from collections.abc import Iterable

from translators.errors import InputError


def one_or_many(given: object) -> list[object]:
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return list(given)
    return [] if given is None else [given]


def string(given: object, what: str) -> str:
    if not isinstance(given, str):
        raise InputError(f"{what} must be a string, not {type(given).__name__}")
    return given


def strings(given: object, what: str) -> tuple[str, ...]:
    return tuple(string(each, what) for each in one_or_many(given))


def file_name(given: object, what: str) -> str:
    if not isinstance(given, str | bytes | os.PathLike):
        raise InputError(f"{what} must be a path, not {type(given).__name__}")
    name = os.fsdecode(given)
    if not name or "\0" in name:
        raise InputError(f"{what} must be a path, not {name!r}")
    return name


def file_names(given: object, what: str) -> tuple[str, ...]:
    return tuple(file_name(each, what) for each in one_or_many(given))


def steps(budget: object, default: int) -> int:
    if budget is None:
        return default
    if not isinstance(budget, int) or isinstance(budget, bool) or budget < 0:
        raise InputError("the budget must be a number of steps, or 0 for no limit")
    return budget
