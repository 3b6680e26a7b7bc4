"""Finding good plans quickly. Nothing here proves anything."""
