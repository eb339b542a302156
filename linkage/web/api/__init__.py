"""The routes that answer programs."""
