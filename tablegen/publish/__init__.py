"""One document model, formatted once, and one renderer for each format."""
