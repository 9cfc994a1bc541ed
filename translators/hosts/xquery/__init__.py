"""XQuery modules, and `.xpath` files that hold one expression."""

from translators.hosts.xquery.reader import read

__all__ = ["read"]
