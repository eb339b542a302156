"""Read-only SQL.

The query never reaches the hub's database. The views that it names are copied, as the viewer sees them, into a
DuckDB that can touch no file and no network. So both databases have one dialect, and dollars are exact.
"""

import re
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import duckdb

from linkage.errors import InputError
from linkage.files.columns import Column, Kind
from linkage.files.duck import Database, connect, identifier, literal
from linkage.files.parquet import scan_sql, write_parquet
from linkage.surveillance.export import QUOTE_FILE_COLUMNS, days, quote_rows
from linkage.surveillance.filters import Filters, parse_times
from linkage.surveillance.history import History
from linkage.surveillance.model import Row
from linkage.surveillance.subjects import SUBJECTS

LONGEST_QUERY = 100_000

VIEWS = {name.replace("-", "_"): subject.columns for name, subject in SUBJECTS.items()}
VIEWS["quotes"] = QUOTE_FILE_COLUMNS
SQL_TYPES: dict[Kind, str] = {
    "text": "VARCHAR",
    "integer": "BIGINT",
    "money": "DECIMAL(18, 6)",
    "time": "TIMESTAMPTZ",
    "date": "DATE",
    "boolean": "BOOLEAN",
    "number": "DOUBLE",
}
# How each type of DuckDB's leaves it. Any other leaves as text.
_KINDS: dict[str, tuple[Kind, str]] = {
    **dict.fromkeys(("tinyint", "smallint", "integer", "bigint", "hugeint", "ubigint"), ("integer", "{}")),
    **dict.fromkeys(("float", "double"), ("number", "{}")),
    "timestamp with time zone": ("time", "epoch_ns({})"),
    "decimal": ("decimal", "{}"),
    "boolean": ("boolean", "{}"),
    "date": ("date", "{}"),
}


@contextmanager
def run_sql(
    history: History, text: str, filters: Mapping[str, str] | None = None, seconds: float = 60
) -> Iterator[tuple[list[Column], Iterator[Row]]]:
    """`filters` are times, and narrow every view. The query may run for `seconds`, once they are copied."""
    times = parse_times(filters or {})
    with tempfile.TemporaryDirectory(prefix="linkage-") as folder, connect(threads=1) as database:
        limit = threading.Timer(seconds, database.interrupt)
        try:
            text = _one_select(database, text)
            named = _views_named(database, text)
            for name, columns in VIEWS.items():
                typed = ", ".join(f"{identifier(column.name)} {SQL_TYPES[column.kind]}" for column in columns)
                database.execute(f"CREATE TABLE {name} ({typed})")
            _lock(database, folder)
            database.sql(text)  # a mistake shows before anything is copied
            for name in named:
                path = Path(folder, f"{name}.parquet")
                write_parquet(VIEWS[name], _rows(history, name, times), path)
                database.execute(f"INSERT INTO {name} FROM {scan_sql(path)}")
            limit.start()
            yield _result(database.sql(text))
        except duckdb.InterruptException:
            raise InputError(f"the query ran for more than {seconds:g} s") from None
        except duckdb.Error as error:
            is_unknown = isinstance(error, duckdb.CatalogException) and "Table with name" in str(error)
            cause = " ".join(str(error).partition("\n\n")[0].split())[:600]
            hint = f" The views are {', '.join(VIEWS)}." if is_unknown else ""
            raise InputError(cause + hint) from None
        finally:
            limit.cancel()


def _one_select(database: Database, text: str) -> str:
    if len(text) > LONGEST_QUERY or "\0" in text or text.encode(errors="replace").decode() != text:
        raise InputError(f"a query is UTF-8 text of at most {LONGEST_QUERY:,} characters")
    statements = database.extract_statements(text)
    if len(statements) != 1 or statements[0].type != duckdb.StatementType.SELECT:
        raise InputError("the views are read-only: give one SELECT")
    return statements[0].query


def _views_named(database: Database, text: str) -> list[str]:
    tree = database.execute("SELECT json_serialize_sql(?)", [text]).fetchall()[0][0].lower()
    if tree.startswith('{"error":true'):
        return [name for name in VIEWS if name in text.lower()]
    return [name for name in VIEWS if re.search(rf'"(table_name|value)":"[^"]*\b{name}\b', tree)]


def _lock(database: Database, folder: str) -> None:
    database.execute(f"SET TimeZone = 'America/New_York'; SET allowed_directories = [{literal(folder)}]")
    database.execute("SET python_enable_replacements = false")
    database.execute("SET enable_external_access = false; SET lock_configuration = true")


def _rows(history: History, view: str, times: Filters) -> Iterable[Row]:
    if view != "quotes":
        return history.rows(view, times)
    return (row for day in days(history, times) for row in quote_rows(history, day) if times.has_time(row[0]))


def _result(relation: duckdb.DuckDBPyRelation) -> tuple[list[Column], Iterator[Row]]:
    columns: list[Column] = []
    cells = []
    for place, (name, type) in enumerate(zip(relation.columns, relation.types, strict=True), 1):
        kind, cell = _KINDS.get(type.id, ("text", "{}::VARCHAR"))
        if kind == "decimal" and dict(type.children)["scale"] == 6:
            kind, cell = "money", "({} * 1000000)::HUGEINT"
        while name in (column.name for column in columns):
            name += "_"
        columns.append(Column(name, kind))
        cells.append(cell.format(f"#{place}") + f" AS c{place}")
    return columns, relation.project(", ".join(cells)).iter_rows()
