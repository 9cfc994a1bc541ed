"""A schema declares an element that no finite document can make valid.

Either the element must contain itself, without end, or it requires something that cannot be there:
an element that is not declared, say. The cause is reported, and not each element that requires it.
A schema is checked only when it is named: `xlint check book.dtd`.

Bad: every `section` must hold another.

```dtd
<!ELEMENT section (title, section+)>
<!ELEMENT title (#PCDATA)>
```

Good:

```dtd
<!ELEMENT section (title, section*)>
<!ELEMENT title (#PCDATA)>
```

Not reported, unless a root element needs it: an element that `notAllowed` or `xs:error` forbids on
purpose, and one that waits for another schema to fill in an abstract type or element.
"""

from collections.abc import Iterable

from translators.hosts import host_of
from xlint.analysis.examination import Examination
from xlint.findings import Finding


def check(examination: Examination) -> Iterable[Finding]:
    if host_of(examination.unit.path) != "declarations":
        return ()
    from xlint.ruled_out.declarations import check_declarations

    return check_declarations(examination.unit)
