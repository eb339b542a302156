"""Reading values that are well-formed FIX, but may be of no use to the Linkage; and writing text."""

from collections.abc import Callable
from functools import lru_cache

from linkage.fix.encoding import clean
from linkage.fix.message import Fields, Message
from linkage.fix.timestamps import parse_timestamp
from linkage.market.prices import DOLLAR_MICROS, parse_micros
from linkage.rules.limits import MAX_SIZE
from linkage.wire import tags
from linkage.wire.dialect import named

MAX_ID_CHARS = 64
MAX_TEXT_CHARS = 4000
_LATEST_NS = 1 << 62  # in the year 2116; later times would not fit a 64-bit column

_IDS = frozenset(
    {
        *(tags.ACCOUNT, tags.CL_ORD_ID, tags.EXEC_ID, tags.ORDER_ID, tags.ORIG_CL_ORD_ID, tags.SYMBOL),
        *(tags.QUOTE_ID, tags.MD_REQ_ID, tags.TRADE_REPORT_ID, tags.TRADE_REPORT_REF_ID, tags.MEMBER_ID),
        *(tags.CUSTOMER_ORDER_ID, tags.CASE_ID, tags.MARKET_MAKER_ID, tags.RELATED_LINKAGE_ID),
        *(tags.EXCEPTION_CODE, tags.NOTICE_ID, tags.BUSINESS_REJECT_REF_ID),
    }
)
# Gateways read Text(58) as ASCII, as latin-1 or as UTF-8, so the hub's own signs are spelt out.
_SIGNS = str.maketrans({"§": "section ", "×": "x", "−": "-", "≥": ">=", "≤": "<="})


class Missing(ValueError):
    """A field that the dialect needs is absent. The arguments are the tags."""

    def __str__(self) -> str:
        return ", ".join(named(tag) for tag in self.args)


def reason_and_text(error: ValueError) -> tuple[str, str]:
    """How to refuse a message that could not be read."""
    return (
        ("missing_field", f"Missing {error}") if isinstance(error, Missing) else ("invalid_field", str(error))
    )


@lru_cache(maxsize=1 << 12)
def whole_size(text: str) -> int:
    """`20`, `20.` and `020.00` are all 20 contracts."""
    size, fraction = divmod(parse_micros(text), DOLLAR_MICROS)
    if fraction or abs(size) > MAX_SIZE:
        raise ValueError(f"{text[:40]} is not a whole number of contracts, up to {MAX_SIZE}")
    return size


@lru_cache(maxsize=256)
def time_ns(text: str) -> int:
    moment_ns = parse_timestamp(text)
    if not 0 <= moment_ns <= _LATEST_NS:
        raise ValueError(f"{text} is not between 1970 and 2116")
    return moment_ns


def number(fields: Fields, tag: int, read: Callable[[str], int]) -> int | None:
    """None if the field is absent. Raises ValueError, naming the field, if it cannot be read."""
    text = fields.get(tag)
    try:
        return None if text is None else read(text)
    except ValueError as error:
        raise ValueError(f"{named(tag)}: {error}") from None


def require(fields: Fields, *needed: int) -> None:
    if absent := [tag for tag in needed if tag not in fields]:
        raise Missing(*absent)


def tidy_ids(message: Message, kept: tuple[int, ...] = ()) -> str | None:
    """Cut down any id that no table should hold, and say what was wrong with it.

    A caller in a hurry names the only ids that it will keep.
    """
    together = "".join(filter(None, map(message.get, kept)))
    if kept and len(together) <= MAX_ID_CHARS and together.isprintable():
        return None
    complaint = None
    for tag in _IDS.intersection(message):
        value = message[tag]
        if len(value) > MAX_ID_CHARS or (not value.isprintable() and clean(value) != value):
            message[tag] = clean(value[:MAX_ID_CHARS])
            complaint = f"{named(tag)} is over {MAX_ID_CHARS} characters, or holds a control character"
    return complaint


def free_text(text: str | None) -> str | None:
    return clean(text[:MAX_TEXT_CHARS]) if text else None


def our_text(text: str | None) -> str | None:
    """The hub's words. They may quote a gateway's UTF-8, whose bytes only look like our signs."""
    if not text or text.isascii():
        return text
    try:
        text.encode("latin-1").decode()
    except UnicodeError:
        return relayed_text(text.translate(_SIGNS))
    return text


def relayed_text(text: str) -> str:
    """A gateway's bytes go on as they came. What latin-1 cannot hold, a person typed: it goes as UTF-8."""
    return text if max(text, default="") <= "\xff" else text.encode(errors="replace").decode("latin-1")
