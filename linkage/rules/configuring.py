"""A change of terms."""

from msgspec import msgpack

from linkage.rules import (
    quoting,
    statuses,
)
from linkage.rules.days import apply_halts, on_hour
from linkage.rules.directory import Directory
from linkage.rules.inputs import Configured
from linkage.rules.memory import TermsInForce
from linkage.rules.state import State
from linkage.rules.terms import Terms


def use_terms(state: State, terms: TermsInForce) -> None:
    state.directory = Directory(terms.terms)
    state.market.time_priority = terms.terms.settings.time_priority


def on_configured(state: State, configured: Configured) -> None:
    if "terms" in state.singles and configured.terms == state.directory.terms:
        return
    # As a replay will read them, where 15 has become 15.0.
    given = msgpack.decode(msgpack.encode(configured.terms), type=Terms)
    old, new = state.directory, Directory(given)
    for name, classes in old.listed.items():
        for option_class in sorted(classes):
            if option_class not in new.listed.get(name, ()):
                status = state.statuses.get(f"{name}/{option_class}")
                if status is not None:
                    state.remove(status)
                statuses.apply(state, name, option_class)
                quoting.drop(state, name, option_class)
            elif old.roots != new.roots:
                quoting.drop(state, name, option_class)
    terms = TermsInForce("terms", given, state.now_ns)
    state.add(terms)
    use_terms(state, terms)
    state.logged_on &= set(new.participants)
    apply_halts(state)
    on_hour(state)
