"""What each form asks for. A task is made in the server, and run in a worker."""
