"""The types: their literals, stored values and patterns."""
