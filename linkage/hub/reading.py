"""One session's turn at being read."""

from functools import partial

from linkage.fix.events import Closed, LoggedOn
from linkage.fix.message import Message
from linkage.hub.draft import Draft, identity
from linkage.hub.logs import log
from linkage.hub.market_data import MarketData
from linkage.hub.peer import Peer, routed_order
from linkage.hub.vitals import Vitals
from linkage.rules import inputs, outputs
from linkage.rules.inputs import Input, Unreadable
from linkage.rules.reasons import REASONS
from linkage.store.journal import Journal
from linkage.wire.inbound import decode

MESSAGES_A_TURN = 128
_REJECTIONS = ("3", "j")


class Reader:
    def __init__(self, draft: Draft, market_data: MarketData, journal: Journal, vitals: Vitals) -> None:
        self._draft = draft
        self._market_data = market_data
        self._journal = journal
        self._vitals = vitals

    def read(self, peer: Peer, allowance: int) -> str | None:
        """Returns why the session has closed, if it has."""
        draft, next_event, sender = self._draft, peer.session.next_event, peer.id
        now_ns, set_aside = draft.now_ns, self._vitals.set_aside
        trades = peer.login.kind == "gateway"
        closed = None
        count = 0
        for _ in range(min(allowance, MESSAGES_A_TURN)):
            event = next_event(now_ns)
            if isinstance(event, Message):
                count += 1
                if trades and event.type not in ("V", "3", "j"):
                    for input in decode(event, sender):
                        draft.apply(self._screened(input, event) if set_aside else input)
                elif self._read_other(peer, event):
                    break
            elif isinstance(event, LoggedOn):
                self._log_on(peer, event.reset)
            else:
                closed = event.reason if isinstance(event, Closed) else None
                break
        if count and trades:
            peer.meter.count(count, now_ns)
        return closed

    def _screened(self, input: Input, message: Message) -> Input:
        """What made the rules raise comes again after the recovery, since its number was never committed."""
        if not isinstance(input, inputs.Message) or identity(input) not in self._vitals.set_aside:
            return input
        self._vitals.set_aside.discard(identity(input))
        text = REASONS["set_aside"].meaning
        return Unreadable(input.sender, input.number, False, message.type, "set_aside", text)

    def _read_other(self, peer: Peer, message: Message) -> bool:
        """Returns whether it was costly enough to end the turn."""
        kind = peer.login.kind
        if message.type in _REJECTIONS:
            if kind == "gateway":
                for input in decode(message, peer.id, partial(self._routed_as, peer)):
                    self._draft.apply(self._screened(input, message))
                return True
        elif message.type == "V" and kind != "drop_copy":
            self._market_data.request(peer, message)
        else:
            text = f"A {kind.replace('_', '-')} session is read-only"
            refused = Unreadable(peer.id, message.seq, False, message.type, "not_permitted", text)
            self._draft.dispatch(outputs.Refused(peer.id, None, refused, "not_permitted", text))
        return False

    def _routed_as(self, peer: Peer, number: int) -> str | None:
        if number >= peer.session.next_out:
            return None
        stored, _ = self._journal.sent(peer.id, peer.generation, number, number)
        return routed_order(stored[0][1]) if stored else None

    def _log_on(self, peer: Peer, reset: bool) -> None:
        assert peer.connection
        if reset:
            peer.on_reset_logon(self._draft.stamp_ns)
        log("logged_on", session=peer.id, address=peer.connection.host, reset=reset, owed=len(peer.outbox))
        self._vitals.count("logons", peer.id)
        # What it is owed goes ahead of anything new.
        peer.send_held(self._draft.now_ns)
        if peer.logged_on_ns is None:
            peer.logged_on_ns = self._draft.now_ns
            if peer.login.kind == "gateway":
                self._draft.apply(inputs.LoggedOn(peer.id))
