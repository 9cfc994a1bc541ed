"""XPath and XQuery: grammar, syntax tree, and translation to HXPath."""
