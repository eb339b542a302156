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
from attrs import evolve

from linkage.errors import InputError
from linkage.files.columns import Column, Kind
from linkage.files.duck import Database, connect, identifier, literal
from linkage.files.parquet import scan_sql, write_parquet
from linkage.market.calendar import NEW_YORK
from linkage.surveillance.export import QUOTE_FILE_COLUMNS, days, quote_rows
from linkage.surveillance.history import History, subject_named
from linkage.surveillance.query.filters import Filters, parse_times
from linkage.surveillance.query.model import Row, Stored
from linkage.surveillance.subjects import SUBJECTS

LONGEST_QUERY = 100_000
# In a parsed query, the ways to read a column without naming it.
_UNNAMED_COLUMNS = re.compile(r'"(star|natural|positional_reference|pivot)"|"column_name_alias":\["')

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
            for name, columns in VIEWS.items():
                typed = ", ".join(f"{identifier(column.name)} {SQL_TYPES[column.kind]}" for column in columns)
                database.execute(f"CREATE TABLE {name} ({typed})")
            _lock(database, folder)
            database.sql(text)  # a mistake shows before anything is copied
            for view, needed in _needs(database, text).items():
                _copy(database, history, view, needed, times, folder)
            limit.start()
            yield _result(database.sql(text))
        except duckdb.InterruptException:
            raise InputError(f"the query ran for more than {seconds:g} s") from None
        except duckdb.Error as error:
            is_unknown = isinstance(error, duckdb.CatalogException) and "Table with name" in str(error)
            is_unknown |= any(view.replace("_", "-") in text.lower() for view in VIEWS if "_" in view)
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


def _needs(database: Database, text: str) -> dict[str, list[Column]]:
    """The views that the query may read, each with the columns that it may."""
    tree = database.execute("SELECT json_serialize_sql(?)", [text]).fetchall()[0][0].lower()
    if tree.startswith('{"error":true') or '"table_function"' in tree:
        return {view: columns for view, columns in VIEWS.items() if view in text.lower()}
    named = {view: VIEWS[view] for view in VIEWS if f'"table_name":"{view}"' in tree}
    tables = set(re.findall(r'"(?:table_name|alias)":"([^"]+)"', tree))
    # A table's name in place of a column's stands for its whole row.
    if _UNNAMED_COLUMNS.search(tree) or not tables.isdisjoint(
        re.findall(r'"column_names":\[[^]]*"([^"]+)"]', tree)
    ):
        return named
    words = set(re.findall(r"\w+", text.lower()))
    return {
        view: [each for each in whole if each.name in words] or whole[:1] for view, whole in named.items()
    }


def _lock(database: Database, folder: str) -> None:
    database.execute(f"SET TimeZone = '{NEW_YORK}'; SET allowed_directories = [{literal(folder)}]")
    database.execute("SET python_enable_replacements = false")
    database.execute("SET enable_external_access = false; SET lock_configuration = true")


def _copy(
    database: Database, history: History, view: str, needed: list[Column], times: Filters, folder: str
) -> None:
    rows: Iterable[Row]
    if view == "quotes":
        columns = VIEWS[view]
        rows = (
            row for day in days(history, times) for row in quote_rows(history, day) if times.has_time(row[0])
        )
    else:
        subject = subject_named(view)
        if isinstance(subject, Stored):
            subject = evolve(subject, fields=tuple(subject.field(column.name) for column in needed))
        columns, rows = subject.columns, history.rows(subject, times)
    path = Path(folder, f"{view}.parquet")
    write_parquet(columns, rows, path)
    database.execute(f"INSERT INTO {view} BY NAME FROM {scan_sql(path)}")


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
