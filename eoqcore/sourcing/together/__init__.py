"""What items share: orders, freight, thresholds, and the suppliers that are kept."""
