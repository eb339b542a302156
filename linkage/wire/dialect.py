"""The dictionaries in `fix_specs/`."""

from pathlib import Path
from typing import Literal

from linkage.fix.dictionary import Dictionary, load_dictionary

Version = Literal["4.2", "4.4"]


def dialect_path(version: str) -> Path:
    return Path(__file__).parent.parent / "fix_specs" / f"LINKAGE{version.replace('.', '')}.xml"


def dialect(version: str) -> Dictionary:
    return load_dictionary(dialect_path(version))


def named(tag: int) -> str:
    """`Symbol(55)`, for a refusal's text. Where the versions differ, 4.4 gives the name."""
    return dialect("4.4" if tag in dialect("4.4").fields else "4.2").describe(tag)
