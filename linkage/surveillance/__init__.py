"""Queries, stories, reports and exports of a hub's history, and the audit of files."""
