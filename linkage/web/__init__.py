"""The HTTP API and the console, in a process of their own."""
