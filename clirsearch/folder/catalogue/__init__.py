"""What the engine keeps of each record in arrays, so that it can filter, sort, group and count all
of a query's matches without reading one from the back end."""
