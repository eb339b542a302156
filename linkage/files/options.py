"""What a user can say about a file that the file does not show."""

from collections.abc import Mapping
from typing import Literal

import attrs

DateOrder = Literal["mdy", "dmy", "ymd"]
DecimalMark = Literal["point", "comma"]


@attrs.frozen
class ReadOptions:
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = attrs.field(factory=dict)  # our name: the file's


class Ambiguous(ValueError):
    """A cell with two readings. The message names the flag that settles it."""
