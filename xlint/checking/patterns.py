"""File patterns in the syntax of .gitignore."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress


class Patterns:
    """Patterns that are relative to one folder. As in git, one that is not valid takes nothing."""

    def __init__(self, folder: str, lines: Iterable[str]) -> None:
        from pathspec import GitIgnoreSpec

        self._prefix = os.path.join(folder, "")
        valid = []
        for line in lines:
            with suppress(ValueError, re.error):
                valid += GitIgnoreSpec.from_lines([line]).patterns
        self._spec = GitIgnoreSpec(valid)

    def verdict(self, path: str, is_folder: bool = False) -> bool | None:
        """Whether an absolute path is matched, is let back in by a `!`, or (None) neither."""
        if not path.startswith(self._prefix):
            return None
        return self._spec.check_file(path[len(self._prefix) :] + "/" * is_folder).include
