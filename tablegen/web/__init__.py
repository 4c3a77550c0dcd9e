"""The local page. It turns forms into calls of the API, and their outcomes into HTML."""
