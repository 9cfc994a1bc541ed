"""`sat`, `contains`, `equiv`, `translate` and `solve`. They know no project."""

from typing import Literal

Verdict = Literal["sat", "unsat", "yes", "no", "unknown"]
