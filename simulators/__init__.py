"""Simulated exchanges, and the demo that runs four of them against a hub."""
