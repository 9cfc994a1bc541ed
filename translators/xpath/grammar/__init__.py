"""From text to syntax trees: lark's LALR tables, the scanner and driver for them, the builder."""
