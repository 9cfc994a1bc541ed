"""What is asked of one file."""

from typing import Final, NamedTuple

_SCHEMA_RULES: Final = frozenset(("not-in-schema", "misspelt-name", "beyond-schema"))


class Request(NamedTuple):
    rules: tuple[str, ...]
    schemas: tuple[str, ...] = ()
    roots: tuple[str, ...] = ()
    peers: tuple[str, ...] = ()
    """The other files that can call this one's code."""
    budget: int | None = None
    """Steps for each question: None for the default, 0 for no limit."""
    stats: bool = False
    """Whether to seek a witness for each expression, to fill `decided` and `unknown`."""
    source_modes: tuple[str, ...] = ()
    """The modes whose nodes obey the schema, wherever they come from."""
    samples: tuple[str, ...] = ()
    """Documents that the file reads."""
    extra_names: tuple[str, ...] = ()
    """Names that the schema lacks, as written: `prefix:local`, `{uri}local`, perhaps after `@`."""
    only_in: tuple[str, ...] = ()
    """If any, findings are wanted only in these included files, which go by their real paths."""

    @property
    def has_schema_rules(self) -> bool:
        return not _SCHEMA_RULES.isdisjoint(self.rules)
