"""Why no plan exists, and the way out."""
