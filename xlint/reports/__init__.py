"""What the user sees: text, JSON, SARIF and GitHub annotations."""
