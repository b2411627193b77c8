"""Files → grids of cells. Nothing here knows what a table or a column means."""
