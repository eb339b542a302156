"""The console: pages rendered on the server, each with its own URL."""
