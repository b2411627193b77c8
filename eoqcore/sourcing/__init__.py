"""Deciding a whole catalogue: columns in, and numbers and reason codes out."""
