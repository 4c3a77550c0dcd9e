"""From bytes to sheets of text cells, and from sheets to the cells of a table."""
