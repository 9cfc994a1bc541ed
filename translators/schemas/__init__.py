"""DTD, XSD and RELAX NG, compiled to one tree grammar."""
