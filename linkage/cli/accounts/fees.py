"""`linkage accounts fees` and `schedule`"""

from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from linkage.cli.accounts.options import day_option, percent_option, show, warn
from linkage.cli.formats import (
    DateOrderOption,
    DecimalOption,
    FormatOption,
    OutputOption,
    SheetOption,
    read_options,
)


def fees(
    usage: Annotated[Path, typer.Argument(help="Columns customer, month, item, quantity, and more.")],
    schedule: Annotated[str, typer.Option(help="utp, utp-older, or a TOML file.")] = "utp",
    interest: Annotated[Fraction | None, percent_option("A month, on arrears; by default 1.5.")] = None,
    as_of: Annotated[date | None, day_option("Reckon interest on unpaid invoices to this day.")] = None,
    date_order: DateOrderOption = None,
    decimal: DecimalOption = None,
    sheet: SheetOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Turn a usage file into itemised invoices.

    The optional columns are system, broker, people, reported, unreported, due and paid. UTP Plan, Exhibit 2.

    Example: linkage accounts fees usage.csv --schedule utp-older
    """
    from linkage.accounts.fees.invoices import MOST_INTEREST, invoices
    from linkage.accounts.fees.schedule import load_schedule
    from linkage.accounts.sheets import read_usage

    prices = load_schedule(schedule)
    used = read_usage(usage, prices, read_options(date_order, decimal, sheet))
    paid = {(use.customer, use.month) for use in used if use.paid_on}
    unpaid = {(use.customer, use.month) for use in used if use.due_on} - paid
    if unpaid and not as_of:
        warn(f"unpaid invoices bear no interest without --as-of; the file has {len(unpaid):,}")
    show(invoices(used, prices, MOST_INTEREST if interest is None else interest, as_of), format, output)


def schedule(name: Annotated[str, typer.Argument(help="utp, utp-older, or a TOML file.")] = "utp") -> None:
    """Check and print a fee schedule.

    Example: linkage accounts schedule utp > ours.toml
    """
    from linkage.accounts.fees.schedule import load_schedule, schedule_text

    load_schedule(name)
    print(schedule_text(name), end="")
