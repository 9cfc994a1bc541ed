"""Names, strings and numbers as a theory of the tableau."""
