"""The journal, its snapshots, and the record tables."""
