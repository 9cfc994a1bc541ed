"""The linter that proves things about XPath."""
