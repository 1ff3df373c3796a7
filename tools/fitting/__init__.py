"""The parts of tools/fit_lexicon.py."""
