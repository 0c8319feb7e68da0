"""The parts of a column, and the geometry of each shape."""
