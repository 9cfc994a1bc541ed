"""The linter that proves things about XPath.

The names in `__all__` are the public API. Each is imported when it is first used.
"""

import sys

__version__ = "0.1.0"
__all__ = [
    "XlintError",
    "check",
    "contains",
    "equivalent",
    "load_schema",
    "satisfiable",
    "solve",
]

# Expressions may nest 1,000 deep, and translating one level takes several frames.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 20_000))

TYPE_CHECKING = False  # Importing `typing` for this would slow every start.
if TYPE_CHECKING:
    from translators.errors import InputError as XlintError
    from xlint.checking.api import check
    from xlint.questions import contains, equivalent, satisfiable
    from xlint.schema import load_schema
    from xlint.solving import solve
else:
    _HOMES = {
        "XlintError": ("translators.errors", "InputError"),
        "check": ("xlint.checking.api", "check"),
        "contains": ("xlint.questions", "contains"),
        "equivalent": ("xlint.questions", "equivalent"),
        "load_schema": ("xlint.schema", "load_schema"),
        "satisfiable": ("xlint.questions", "satisfiable"),
        "solve": ("xlint.solving", "solve"),
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'xlint' has no attribute {name!r}")
        from importlib import import_module

        module, attribute = _HOMES[name]
        globals()[name] = value = getattr(import_module(module), attribute)
        return value

    def __dir__():
        return [*__all__, "__version__"]
