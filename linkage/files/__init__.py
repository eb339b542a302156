"""Tables in and out: the one reader, the one writer, DuckDB and the HTML report."""
