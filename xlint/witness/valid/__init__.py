"""Completes a witness to a document that is valid against a schema, and has it validated."""
