"""What a value of each FIX data type looks like, as a regular expression with no capturing group."""

import re
from collections.abc import Collection

TEXT = r"[^\x01]++"

# Whole numbers stop at 18 digits, so that each fits a 64-bit column.
_COUNT = "[0-9]{1,18}+"
_DECIMAL = r"-?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
_MONTH_AND_DAY = "(?:0[1-9]|1[0-2])(?:[01][1-9]|10|2[0-8])|(?:0[13-9]|1[0-2])(?:29|30)|(?:0[13578]|1[02])31"
_LEAP_YEAR = "[1-9][0-9](?:0[48]|[2468][048]|[13579][26])|(?:[2468][048]|[13579][26])00"
_DATE = f"(?:[1-9][0-9][0-9][0-9](?:{_MONTH_AND_DAY})|(?:{_LEAP_YEAR})0229)"
_TIME = r"(?:[01][0-9]|2[0-3]):[0-5][0-9]:(?:[0-5][0-9]|60)(?:\.[0-9]{1,12}+)?+"

_FORMATS = {
    "INT": f"-?+{_COUNT}",
    "CHAR": r"[^\x01]",
    "BOOLEAN": "[YN]",
    "UTCTIMESTAMP": f"{_DATE}-{_TIME}",
    "UTCTIMEONLY": _TIME,
    "LOCALMKTDATE": "[0-9]{8}",
    "MONTHYEAR": "[0-9]{6}(?:[0-9]{2}|w[1-5])?",
    "DAYOFMONTH": "[0-9]{1,2}",
    **dict.fromkeys(["UTCDATE", "UTCDATEONLY"], _DATE),
    **dict.fromkeys(["LENGTH", "NUMINGROUP", "SEQNUM"], _COUNT),
    **dict.fromkeys(["FLOAT", "PRICE", "PRICEOFFSET", "QTY", "AMT", "PERCENTAGE"], _DECIMAL),
}
_LISTS = {"MULTIPLEVALUESTRING", "MULTIPLESTRINGVALUE", "MULTIPLECHARVALUE"}


def format_of(data_type: str) -> str:
    return _FORMATS.get(data_type, TEXT)


def choice_of(data_type: str, values: Collection[str]) -> str:
    """The format of a field that takes only the listed values."""
    one = "(?:" + "|".join(re.escape(value) for value in values) + ")"
    return f"{one}(?: {one})*" if data_type in _LISTS else one


def whole_number(text: str | None) -> int | None:
    """The value of a count or a sequence number that may not have been validated."""
    return int(text) if text and len(text) <= 18 and text.isascii() and text.isdigit() else None
