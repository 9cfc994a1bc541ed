"""Code that is live in general, and that a schema rules out."""
