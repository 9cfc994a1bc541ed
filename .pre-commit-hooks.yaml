- id: xlint
  name: xlint
  description: Find dead code in XSLT, XQuery and Schematron
  entry: xlint check
  language: python
  files: (?i)\.(xslt?|sch|xq[lmy]?|xquery|xpath)$
  # One process sees all the changed files together, and starts its own workers.
  require_serial: true
