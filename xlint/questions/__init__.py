"""Questions about XPath expressions: `sat`, `contains`, `equiv` and `translate`."""

from xlint.questions.answers import Answer
from xlint.questions.asking import contains, equivalent, satisfiable, translate

__all__ = ["Answer", "contains", "equivalent", "satisfiable", "translate"]
