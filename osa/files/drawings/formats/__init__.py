"""Each format of drawing to sheets."""
