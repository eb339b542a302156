"""Parquet, through DuckDB."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import duckdb
import msgspec
import zstandard

from linkage.errors import InputError
from linkage.files.columns import Column, Kind, Values, in_order
from linkage.files.duck import connect, file_literal, identifier, json_lines, literal
from linkage.files.source import Source

# How each kind is handed to DuckDB, and what it becomes there.
_TYPES: dict[Kind, tuple[str, str]] = {
    "text": ("VARCHAR", "{}"),
    "integer": ("BIGINT", "{}"),
    "money": ("BIGINT", "({}::DECIMAL(19, 0) * 0.000001)::DECIMAL(18, 6)"),
    "time": ("BIGINT", "make_timestamp_ns({})::TIMESTAMPTZ_NS"),
    "date": ("DATE", "{}"),
    "boolean": ("BOOLEAN", "{}"),
    "number": ("DOUBLE", "{}"),
    "decimal": ("VARCHAR", "{}::DECIMAL(38, 12)"),
}


def write_parquet(columns: Sequence[Column], rows: Iterable[Values], path: Path) -> None:
    """Money is DECIMAL(18, 6), and a time is a UTC timestamp in nanoseconds."""
    names = [f"c{index}" for index in range(len(columns))]
    given = {name: _TYPES[c.kind][0] for name, c in zip(names, columns, strict=True)}
    selected = ", ".join(
        f"{_TYPES[c.kind][1].format(name)} AS {identifier(c.name)}"
        for name, c in zip(names, columns, strict=True)
    )
    encode = msgspec.json.Encoder(enc_hook=str).encode
    with (
        tempfile.NamedTemporaryFile(prefix="linkage-", suffix=".json.zst") as spool,
        connect(memory_mb=512, threads=1) as database,
    ):
        # Compressed, since writing much to the disk holds up a hub's synced commits.
        with zstandard.ZstdCompressor(level=1).stream_writer(spool, closefd=False) as packing:
            for row in in_order(columns, rows):
                packing.write(encode(dict(zip(names, row, strict=True))) + b"\n")
        spool.flush()
        lines = json_lines(spool.name, given)
        try:
            database.execute(
                f"COPY (SELECT {selected} FROM {lines}) TO {literal(path.absolute())}"
                " (FORMAT parquet, COMPRESSION zstd)"
            )
        except duckdb.IOException as error:
            raise InputError(f"cannot write {path}: {error}") from None


def scan_sql(path: Path) -> str:
    """A folder such as `day=2026-03-19` adds no column."""
    return f"read_parquet({file_literal(path)}, hive_partitioning = false)"


def damaged(name: str, error: duckdb.Error) -> InputError:
    return InputError(f"{name} is a damaged Parquet file: {str(error).splitlines()[0]}")


def text_rows(source: Source) -> Iterator[list[str]]:
    """The names of the columns, and then each row."""
    with connect(memory_mb=512, threads=1) as database:
        try:
            scan = scan_sql(source.path)
            yield [name for name, *_ in database.execute(f"DESCRIBE FROM {scan}").fetchall()]
            database.execute(f"SELECT coalesce(COLUMNS(*)::VARCHAR, '') FROM {scan}")
            while rows := database.fetchmany(10_000):
                yield from map(list, rows)
        except duckdb.Error as error:
            raise damaged(source.name, error) from None
