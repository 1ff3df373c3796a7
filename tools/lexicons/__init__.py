"""The parts of tools/build_lexicons.py: a module for each source of evidence."""
