"""Methods for mains: head line, least-cost sizing and water hammer."""
