"""Learning from texts that translate each other."""
