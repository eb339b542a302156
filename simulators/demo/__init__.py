"""`linkage demo`: a hub and four simulated exchanges, and a view of what the hub decides."""
