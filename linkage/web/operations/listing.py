"""One page of records, or their totals, from the parameters of a URL."""

from collections.abc import Mapping
from typing import Any

from linkage.files.columns import json_row
from linkage.surveillance.history import History
from linkage.web.operations.desk import Json, table
from linkage.web.operations.problems import invalid

PAGE_ROWS = 100
MOST_ROWS = 1000
CONTROLS = ("cursor", "limit", "order", "group-by", "format")


def filters_of(parameters: Mapping[str, Any]) -> dict[str, str]:
    return {name: value for name, value in parameters.items() if value and name not in CONTROLS}


def groups_of(parameters: Mapping[str, Any]) -> list[str]:
    return [name.strip() for name in parameters.get("group-by", "").split(",") if name.strip()]


def limit_of(parameters: Mapping[str, Any]) -> int | None:
    text = parameters.get("limit")
    if text and not (text.isdecimal() and len(text) < 13 and int(text)):
        raise invalid("limit is a whole number above 0")
    return int(text) if text else None


def is_newest_first(parameters: Mapping[str, Any]) -> bool:
    order = parameters.get("order") or "oldest"
    if order not in ("oldest", "newest"):
        raise invalid("order is `oldest` or `newest`")
    return order == "newest"


def listing(history: History, what: str, parameters: Mapping[str, Any]) -> Json:
    filters = filters_of(parameters)
    if groups := groups_of(parameters):
        grouped = history.grouped(what, filters, groups)
        total = json_row(grouped.columns, grouped.total)
        return table(grouped.columns, grouped.rows) | {"cursor": None, "total": total}
    limit = limit_of(parameters) or PAGE_ROWS
    if limit > MOST_ROWS:
        raise invalid(f"a page has at most {MOST_ROWS} rows; give `format` to get them all as a file")
    page = history.page(what, filters, parameters.get("cursor") or None, limit, is_newest_first(parameters))
    return table(page.columns, page.rows) | {"cursor": page.cursor}
