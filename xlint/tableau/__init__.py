"""The calculus. It knows no XML: theories plug in."""
