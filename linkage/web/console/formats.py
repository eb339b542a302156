"""How the console shows a value that the API would give."""

from typing import Any
from urllib.parse import urlencode

from linkage.market.calendar import SECOND_NS
from linkage.wire.dialect import dialect

_TONES = {
    "good": "filled satisfied adjusted paid standing answered active dismissed primary",
    "info": "open pending",
    "warn": "awaiting_forward complained exception_claimed rotation referred standby recovering",
    "bad": "overdue liable rejected timed_out halted upheld revoked",
}
_TONE_OF = {state: tone for tone, states in _TONES.items() for state in states.split()}
_LABELS = {
    "case_id": "Case",
    "violation_id": "Violation",
    "notice_id": "Notice",
    "linkage_id": "Linkage id",
    "comp_id": "CompID",
    "fix_version": "FIX",
    "from": "From",
}
_ENVELOPE = ("8", "9", "10", "34", "35", "49", "52", "56")
PAGES = {"C": "cases", "L": "orders", "V": "violations", "N": "notices", "E": "trades"}
ID_COLUMNS = ("case_id", "linkage_id", "violation_id", "notice_id", "satisfaction_order", "subject")


def tone(state: str) -> str:
    return _TONE_OF.get(state, "")


def words(name: str) -> str:
    return name.replace("_", " ").replace("-", " ")


def label(name: str) -> str:
    return _LABELS.get(name) or words(name).capitalize()


def money(text: str) -> str:
    whole, _, fraction = text.partition(".")
    return f"{'-' if whole.startswith('-') else ''}{abs(int(whole)):,}.{fraction}"


def story_path(id: str) -> str | None:
    is_ours = id[:1] in PAGES and id[1:].isascii() and id[1:].isdigit()
    return f"/{PAGES[id[0]]}/{id}" if is_ours else None


def link(path: str, *bases: dict[str, Any], **more: Any) -> str:
    """A URL with these parameters. A later one replaces an earlier, and None removes it."""
    merged = {name: value for base in (*bases, more) for name, value in base.items()}
    query = urlencode({name: value for name, value in merged.items() if value}, safe=",:")
    return f"{path}?{query}" if query else path


def message_name(message_type: str | None) -> str:
    known = dialect("4.4").messages.get(message_type or "")
    return known.name if known else f"Type {message_type}"


def message_body(message: str) -> str:
    """Its start, without the fields that a list already has in columns."""
    fields = message[:600].split("\x01")
    return "|".join(field for field in fields if field.partition("=")[0] not in _ENVELOPE)


def offset(span_ns: int) -> str:
    """How long before or after a story's own moment."""
    sign, seconds = "−" if span_ns < 0 else "+", abs(span_ns) / SECOND_NS
    if seconds < 60:
        return f"{sign}{seconds:.3f} s" if span_ns else ""
    return f"{sign}{int(seconds // 60)} min {int(seconds % 60)} s"
