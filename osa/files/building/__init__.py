"""Stage 3: understood tables to a problem."""
