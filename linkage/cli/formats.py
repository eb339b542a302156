"""The options of every command that reads or writes a table."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from linkage.files.columns import Column, Values
from linkage.files.options import DateOrder, DecimalMark, ReadOptions
from linkage.files.writer import write_rows

Format = Literal["table", "json", "csv", "parquet"]

FormatOption = Annotated[
    Format | None,
    typer.Option("--format", case_sensitive=False, help="By default as --output ends, or else a table."),
]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", help="Write to this file, not to standard output.")
]
DateOrderOption = Annotated[
    DateOrder | None,
    typer.Option(
        "--date-order", case_sensitive=False, help="How to read 03/04/2026, if the file does not show it."
    ),
]
DecimalOption = Annotated[
    DecimalMark | None,
    typer.Option("--decimal", case_sensitive=False, help="The decimal mark, if the file does not show it."),
]
SheetOption = Annotated[
    str | None, typer.Option("--sheet", help="A workbook's sheet, if several have the columns.")
]


def read_options(
    date_order: DateOrder | None = None, decimal: DecimalMark | None = None, sheet: str | None = None
) -> ReadOptions:
    return ReadOptions(date_order, decimal, sheet)


def chosen_format(format: str | None, output: Path | None) -> str:
    suffix = output.suffix.lower()[1:] if output else ""
    return format or (suffix if suffix in ("json", "csv", "parquet") else "table")


def emit(
    columns: Sequence[Column], rows: Iterable[Values], format: str | None, output: Path | None = None
) -> int:
    """Write a command's result. Returns the number of rows."""
    return write_rows(columns, rows, chosen_format(format, output), output)
