"""Plain tables → one checked, frozen case."""
