"""The base class of each kind of thing that a plugin can register."""
