"""Table definitions, and the numbers that they give."""
