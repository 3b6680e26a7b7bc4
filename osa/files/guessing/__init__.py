"""Stage 2: cells to tables whose role, columns and units are understood."""
