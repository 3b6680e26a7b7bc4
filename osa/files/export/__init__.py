"""Stage 4: a plan to a workbook, and back."""
