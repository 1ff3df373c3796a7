"""Finds the translated documents of an index, and learns their words while it is written."""
