"""`linkage report`"""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from linkage.cli.common import DEFAULT_CONFIG, ConfigOption, new_app
from linkage.cli.formats import OutputOption, emit
from linkage.cli.periods import DayOption, MonthOption, QuarterOption, times
from linkage.config import load_config
from linkage.errors import InputError
from linkage.files.output import replacing
from linkage.market.calendar import day_of
from linkage.surveillance.history import open_history
from linkage.surveillance.query.scope import Viewer
from linkage.surveillance.reports.build import build_report
from linkage.surveillance.reports.period import parse_period

app = new_app()


@app.command()
def report(
    config: ConfigOption = DEFAULT_CONFIG,
    day: DayOption = None,
    month: MonthOption = None,
    quarter: QuarterOption = None,
    participant: Annotated[str | None, typer.Option(help="Only what this exchange may see.")] = None,
    section: Annotated[str | None, typer.Option(help="Only this table, such as debts.")] = None,
    format: Annotated[
        Literal["html", "csv", "json", "table", "parquet"] | None,
        typer.Option(case_sensitive=False, help="By default as --output ends, or else HTML."),
    ] = None,
    output: OutputOption = None,
) -> None:
    """Write the surveillance report for a day, a month or a quarter: by default, the hub's latest day.

    HTML is one file, with charts. At a terminal, it goes to report-PERIOD.html unless --output names another.

    Example: linkage report --quarter 2026Q4 --output report.html
    """
    given = times(None, None, day, month, quarter)
    if len(given) > 1:
        raise InputError("give only one of --day, --month and --quarter")
    suffix = output.suffix.lower()[1:] if output else ""
    chosen = format or (suffix if suffix in ("csv", "json", "parquet") else "table" if section else "html")
    if section and chosen == "html":
        raise InputError("--section gives one table, which has no page of its own: choose another --format")
    loaded = load_config(config)
    with open_history(loaded) as history:
        kind, text = given.popitem() if given else ("day", str(history.today() or day_of(history.last_ns())))
        viewer = Viewer(loaded.participant(participant).id if participant else None)
        built = build_report(history.seen_by(viewer), parse_period(text, kind))
    if section:
        emit(built.section(section).columns, built.section(section).rows, chosen, output)
    elif chosen == "table" and not output:
        for each in built.sections:
            print(f"{each.title}\n")
            emit(each.columns, each.rows, chosen)
            print()
    elif chosen != "html":
        emit(*built.table(), chosen, output)
    elif str(output) == "-" or not (output or sys.stdout.isatty()):
        sys.stdout.buffer.write(built.html().encode())
    else:
        output = output or Path(f"report-{built.period.name}.html")
        with replacing(output) as draft:
            draft.write_bytes(built.html().encode())
        print(f"The report is in {output}", file=sys.stderr)
