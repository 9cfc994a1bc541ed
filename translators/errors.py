"""The one exception for bad input."""


class InputError(Exception):
    """Input that cannot be used, with its place as far as that is known."""

    def __init__(
        self,
        message: str,
        path: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message, path, line, column)
        self.message = message
        self.path = path
        self.line = line
        self.column = column

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part)
        return f"{place}: {self.message}" if place else self.message


class ParseError(InputError):
    """An expression or formula that its grammar refuses, at an offset into its text."""

    def __init__(self, message: str, text: str, offset: int) -> None:
        super().__init__(message)
        self.args = (message, text, offset)
        self.text = text
        self.offset = offset

    def __str__(self) -> str:
        """The message, then the line with a caret under the place."""
        start = self.text.rfind("\n", 0, self.offset) + 1
        column = self.offset - start
        hidden = max(0, column - 60)
        shown = self.text[start:].partition("\n")[0][hidden : column + 40].replace("\t", " ")
        line = self.text.count("\n", 0, start) + 1
        place = f"line {line}, column {column + 1}" if start else f"column {column + 1}"
        return f"{place}: {self.message}\n  {shown}\n  {' ' * (column - hidden)}^"
