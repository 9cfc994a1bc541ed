"""A small vocabulary, and stylesheets for it, on which the schema rules are tried."""

DTD = """\
<!ELEMENT library (shelf+)>
<!ELEMENT shelf (book*)>
<!ELEMENT book (title, author*, (isbn | issn)?, note?)>
<!ATTLIST book id CDATA #REQUIRED cover (hard | soft) #IMPLIED>
<!ELEMENT title (#PCDATA)>
<!ELEMENT author (name)>
<!ELEMENT name (#PCDATA)>
<!ELEMENT isbn (#PCDATA)>
<!ELEMENT issn (#PCDATA)>
<!ELEMENT note EMPTY>
"""

XSD = """\
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:books"
    elementFormDefault="qualified">
  <xs:element name="library"><xs:complexType><xs:sequence>
    <xs:element name="book" maxOccurs="unbounded"><xs:complexType><xs:sequence>
      <xs:element name="title" type="xs:string"/>
    </xs:sequence></xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>
"""


def stylesheet(declarations, version="1.0", attributes=""):
    return (
        f'<xsl:stylesheet version="{version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"'
        ' xmlns:exsl="http://exslt.org/common" xmlns:func="http://exslt.org/functions"'
        f' extension-element-prefixes="func" xmlns:f="urn:f" {attributes}>\n'
        f"{declarations}\n</xsl:stylesheet>\n"
    )


def template(body, match="book", more=""):
    return f'<xsl:template match="{match}" {more}>{body}</xsl:template>'


def value(select):
    return f'<xsl:value-of select="{select}"/>'


def findings(project, code, name="a.xsl", schema=DTD, flags=""):
    """The findings of a file that is checked against a schema, with no errors."""
    schema_name = "schema.dtd" if schema.startswith("<!") else "schema.xsd"
    project.write(schema_name, schema)
    project.write(name, code)
    report = project.report(f"--no-cache --schema {schema_name} {flags} {name}")
    assert report["errors"] == [], report["errors"]
    return report["findings"]


def ruled_out(project, *arguments, **keywords):
    """The expressions that `not-in-schema` reports."""
    found = findings(project, *arguments, **keywords)
    return [each["expression"] for each in found if each["rule"] == "not-in-schema"]
