"""Learning from two texts that need have nothing to do with each other."""
