"""A DTD, an XSD or a RELAX NG schema as the file that is checked."""

from translators.hosts.declarations.reader import read
from translators.hosts.declarations.unit import SchemaUnit

__all__ = ["SchemaUnit", "read"]
