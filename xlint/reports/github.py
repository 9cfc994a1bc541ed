"""Workflow commands, which GitHub Actions shows as annotations."""

from collections.abc import Iterator

from xlint.checking.report import Report
from xlint.reports.terminal import escape_lines

_LEVELS = {"error": "error", "warning": "warning", "note": "notice"}


def annotations(report: Report) -> Iterator[str]:
    for finding in report.findings:
        place = finding.place
        properties = {"file": place.path, "line": place.line, "endLine": place.end_line}
        if place.line == place.end_line:  # GitHub takes columns only within one line.
            properties |= {"col": place.column, "endColumn": place.end_column}
        lines = [finding.message]
        lines += [f"{at.place.path}:{at.place.line}: {at.message}" for at in finding.related]
        lines += [f"help: {finding.help}"] if finding.help else []
        properties["title"] = f"xlint ({finding.rule})"
        yield _command(_LEVELS[finding.severity], properties, "\n".join(lines))
    for error in report.errors:
        known = {"file": error.path, "line": error.line, "title": "xlint"}
        yield _command(
            "error", {key: value for key, value in known.items() if value}, error.message
        )


def _command(level: str, properties: dict[str, object], message: str) -> str:
    listed = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    return f"::{level} {listed}::{_data(message)}"


def _data(text: str) -> str:
    return escape_lines(text.replace("%", "%25").replace("\r", "%0D")).replace("\n", "%0A")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
