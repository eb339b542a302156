"""DuckDB, held to this machine and to a memory limit."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

import duckdb

Database = duckdb.DuckDBPyConnection


@contextmanager
def connect(memory_mb: int = 1024, threads: int | None = None) -> Iterator[Database]:
    """A database in memory that downloads no extension, and spills to a folder that goes when it closes."""
    with tempfile.TemporaryDirectory(prefix="linkage-") as spill:
        config: dict[str, str | bool | int | float | list[str]] = {
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "memory_limit": f"{memory_mb}MB",
            "temp_directory": spill,
        }
        if threads:
            config["threads"] = threads
        with duckdb.connect(config=config) as database:
            database.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = false")
            yield database


def literal(value: object) -> str:
    """Text as a SQL string, for the places that take no parameter."""
    return "'" + str(value).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def file_literal(path: object) -> str:
    """The name of one file to read. DuckDB would take `[`, `*` and `?` in it as a pattern."""
    return literal("".join(f"[{c}]" if c in "[*?" else c for c in str(path)))
