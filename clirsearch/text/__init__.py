"""Scripts, folding and language detection. Nothing here reads or writes a file."""
