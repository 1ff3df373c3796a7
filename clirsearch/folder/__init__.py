"""The index folder: its configuration, its snapshots and its updates."""
