"""The record tables: the journal's facts in plain columns, for people to query."""
