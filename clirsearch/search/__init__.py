"""From a query tree to hits."""
