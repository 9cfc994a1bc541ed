"""XSD 1.0 and 1.1."""

from translators.schemas.compiled import Reading
from translators.schemas.files import Files
from translators.schemas.xsd.documents import Documents
from translators.schemas.xsd.types import to_grammar


def read(path: str, files: Files) -> Reading:
    documents = Documents(path, files)
    components = documents.build()
    grammar = to_grammar(components, documents)
    if components.XSD_VERSION == "1.0":
        return Reading(grammar, "xsd-1.0", documents.texts)
    return Reading(grammar, "xsd-1.1", documents.texts)
