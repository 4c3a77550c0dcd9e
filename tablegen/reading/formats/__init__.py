"""One small reader for each file format. Each gives sheets of text."""
