"""Which nodes and values reach each place in the code. It knows no rule, and proves nothing.

`summary` turns one file into plain data, `solver` takes the summaries of a project to a fixed
point, and `nodes` holds the types that both speak of. A `Flow` answers for the places of one file.
"""

from xlint.project.flow.flow import Cause, Flow
from xlint.project.flow.flows import BuiltNames, built_names, local_flow, project_flow
from xlint.project.flow.solving import Work, preparation
from xlint.project.flow.values import ATOMICS, Origin, Types

__all__ = [
    "ATOMICS",
    "BuiltNames",
    "Cause",
    "Flow",
    "Origin",
    "Types",
    "Work",
    "built_names",
    "local_flow",
    "preparation",
    "project_flow",
]
