"""The shapes in which purchasing files come. `reshape.py` turns them all into the plain tables."""
