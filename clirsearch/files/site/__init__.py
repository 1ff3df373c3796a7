"""A built or live site as documents with sections."""
