"""The hook specs, and the loading and finding of plugins."""
