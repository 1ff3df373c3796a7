"""A query's way from typed text to an engine-neutral tree."""
