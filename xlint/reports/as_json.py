"""JSON for scripts."""

import json


def print_json(value: object) -> None:
    """Everything outside ASCII is escaped, so no character of a user's file acts on a terminal."""
    print(json.dumps(value, indent=2).replace("\x7f", "\\u007f"))
