"""Users' files to documents, through the format plugins."""
