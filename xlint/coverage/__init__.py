"""Test documents: one for each template, branch and rule, and two for each assert."""

from xlint.coverage.files import witness_at
from xlint.coverage.filling import write_witnesses

__all__ = ["witness_at", "write_witnesses"]
