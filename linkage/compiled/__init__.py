"""Imports the routing path's modules from the machine code in this folder, where an install has built it.

Each file is named for a hash of its source, so a module that is edited afterwards runs as Python again.
"""

import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import source_hash, spec_from_file_location

FOLDER = os.path.dirname(os.path.abspath(__file__))
PURE_PYTHON = os.environ.get("LINKAGE_PURE_PYTHON", "0") not in ("", "0")

# Those that a profile of orders and of quotes shows. Others would only slow the install.
_BY_PACKAGE = {
    "fix": "encoding framing message parser sending session shapes",
    "wire": "inbound inbound_orders inbound_quotes outbound outbound_orders series values",
    "market": "book calendar quotes",
    "rules": "admission bursts conduct directory dispatch engine forgetting gates ids locks order_book orders"
    " pieces quoting reachability reports responses state tape timers trades",
    "hub": "draft reading",
    "hub.sessions": "outbox peer",
}
MODULES = frozenset(
    f"linkage.{package}.{name}" for package, names in _BY_PACKAGE.items() for name in names.split()
)


def source_path(module: str) -> str:
    return os.path.join(os.path.dirname(FOLDER), *module.split(".")[1:]) + ".py"


def built_path(module: str) -> str:
    """Where the machine code for this module's present source, and for this Python, belongs."""
    with open(source_path(module), "rb") as source:
        return os.path.join(FOLDER, f"{module}-{source_hash(source.read()).hex()}{EXTENSION_SUFFIXES[0]}")


def is_compiled(module: str) -> bool:
    try:
        return module in MODULES and not PURE_PYTHON and os.path.exists(built_path(module))
    except OSError:  # the package is in a zip file
        return False


class _Finder:
    def find_spec(self, module: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return spec_from_file_location(module, built_path(module)) if is_compiled(module) else None


def prefer_compiled() -> None:
    sys.meta_path.insert(0, _Finder())
