"""The report for a day, a month or a quarter."""
