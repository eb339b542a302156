"""What a rulebook brings to the wire: how each kind of session is read, and how each output is sent.

The hub knows only these types. `linkage.wire.dialects` hands it the rulebooks' values.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache
from typing import Any

from attrs import evolve, field, frozen

from linkage.fix.dictionary import Dictionary
from linkage.fix.encoding import Framing, frame_numbered
from linkage.fix.message import Message
from linkage.fix.session import RunReader
from linkage.fix.templates import Template
from linkage.fix.usual import UsualMessage
from linkage.rules.model.facts import Fact, Violation
from linkage.rules.model.inputs import Input
from linkage.rules.model.outputs import ToGateway
from linkage.wire.compiled import IS_COMPILED
from linkage.wire.dialect import dialect

# From a valid message and the id of its session. A ValueError refuses the message as `Unreadable`.
Decoder = Callable[[Message, str], Input]
# From an output and a FIX version, the MsgType and the body.
Encoder = Callable[[Any, str], tuple[str, str]]
# From an output or a fact, the counter that it raises, if any: a metric's name and its label's value.
Counting = Callable[[Any], tuple[str, str] | None]


@frozen
class OutputRule:
    """How one type of output is sent.

    An output whose class is `owed` waits in the session's outbox until it has been read. Any other is dropped
    if the session is not logged on, unless it is an order or `waits_for_resend`.
    """

    encode: Encoder
    template: Template | None = None  # What `encode` gives for a usual output, for the compiled path.
    # An order is written only while `Engine.may_deliver` allows its `delivery`, and never after a reset.
    is_order: bool = False
    # If the session has logged off, the message still takes a number, so that it is resent on request.
    waits_for_resend: bool = False
    metric: Counting | None = None
    # The parties whose drop copies get it.
    copied_for: Callable[[Any], Collection[str]] | None = None
    # The output as a drop copy that covers these parties should see it.
    as_copy: Callable[[Any, Collection[str]], ToGateway] | None = None


@frozen(eq=False, kw_only=True)
class SessionDialect:
    """What one kind of session may send, and what it is sent, under one rulebook."""

    # By MsgType. Those in `tidies_own_ids` decode their ids themselves, and never raise.
    decoders: Mapping[str, Decoder] = field(factory=dict)
    tidies_own_ids: frozenset[str] = frozenset()
    # The busy types, of which many in a row are decoded and decided as one run.
    # These are also read during a sync, so none may be a rejection, whose decoding reads the journal.
    read_in_runs: frozenset[str] = frozenset()
    # What the decoders give for the usual messages of those types, for the compiled path.
    usual: Mapping[str, UsualMessage] = field(factory=dict)
    # Where this kind differs from the rulebooks' own `outputs`. None means that it is not sent that type.
    outputs: Mapping[type[ToGateway], OutputRule | None] = field(factory=dict)
    dictionary: Callable[[str], Dictionary] = dialect  # By FIX version. It validates what the session sends.
    # Whether a stored message may be sent again on request. Otherwise it is gap-filled.
    may_resend: Callable[[bytes], bool] = lambda raw: True
    read_only: bool = False  # The rules hear nothing of it, but for a drop copy's recovery request.
    takes_market_data: bool = True
    # From a market data message's MsgType and body, and a FIX version, the body that this kind is sent.
    adapt_market_data: Callable[[str, str, str], str] | None = None
    measures_peaks: bool = False  # The rules are told `PeakMeasured`.
    # The rules are told `BackedUp` and `ResendFinished`, and a late order anywhere in its queue cuts it off.
    watches_connection: bool = False
    # `Dialects` sets these two if the compiled path is in use. The first is given a FIX version.
    run_reader: Callable[[str], RunReader | None] = lambda version: None
    frame: Framing = frame_numbered


@frozen(eq=False, kw_only=True)
class WireRulebook:
    name: str  # As in the setting `rulebook`.
    sessions: Mapping[str, SessionDialect]  # By `Login.kind`.
    outputs: Mapping[type[ToGateway], OutputRule]
    fact_metrics: Mapping[type[Fact], Counting] = field(factory=dict)


_READ_ONLY = {
    "drop_copy": SessionDialect(read_only=True, takes_market_data=False),
    "vendor": SessionDialect(read_only=True),
}


def _compile(source: SessionDialect) -> SessionDialect:
    from linkage.fix import _compiled
    from linkage.fix.read_tables import compile_reader
    from linkage.fix.write_tables import compile_writer

    assert source.read_in_runs.issuperset(source.usual), "only a type that is read in runs can be compiled"
    return evolve(
        source,
        outputs={
            kind: evolve(rule, encode=compile_writer(rule.template, rule.encode))
            if rule and rule.template
            else rule
            for kind, rule in source.outputs.items()
        },
        run_reader=cache(lambda version: compile_reader(source.dictionary(version), source.usual).read),
        frame=_compiled.frame_numbered,
    )


class Dialects:
    """Chooses a session's dialect by its kind and the rulebook in force."""

    def __init__(self, rulebooks: Iterable[WireRulebook], compiled: bool = IS_COMPILED) -> None:
        self._compiled = compiled
        rulebooks = list(rulebooks)
        # Every session can be sent any rulebook's outputs, since an earlier one may still be closing its cases.
        self.outputs = {kind: rule for each in rulebooks for kind, rule in each.outputs.items()}
        self.fact_metrics: dict[type[Fact], Counting] = {Violation: lambda each: ("violations", each.kind)}
        for each in rulebooks:
            self.fact_metrics |= each.fact_metrics
        self._by_rulebook = {each.name: self._complete(each.sessions) for each in rulebooks}
        self._by_kind = self._complete(_READ_ONLY)
        for sessions in reversed(self._by_rulebook.values()):
            self._by_kind |= sessions

    def _complete(self, sessions: Mapping[str, SessionDialect]) -> dict[str, SessionDialect]:
        whole = {
            kind: evolve(each, outputs={**self.outputs, **each.outputs}) for kind, each in sessions.items()
        }
        return {kind: _compile(each) for kind, each in whole.items()} if self._compiled else whole

    def choose(self, kind: str, rulebook: str) -> SessionDialect:
        """A kind that this rulebook lacks gets the dialect of the first that has it, whose rules then answer."""
        return self._by_rulebook.get(rulebook, {}).get(kind) or self._by_kind[kind]
