"""The lines of a parent order's timeline: each wave, why each child went where it did, and what came back."""

from collections.abc import Iterator, Sequence

from linkage.market.calendar import seconds_text
from linkage.market.prices import average_price_micros, dollars
from linkage.rules.model.routing_facts import Child, ChildFill, Parent, ParentRefusal, PendingRequest, Wave
from linkage.rules.model.sweeps import OUTCOMES
from linkage.surveillance.audit_trail.moments import Moment

_PURPOSES = {
    "home": "No wave could take the rest of the Day order, so it goes to its home.",
    "directed": "The order named this exchange.",
}
_ENDS = {"cancelled": "Cancels", "rejected": "Rejects", "expired": "Expires", "unknown": "Does not know"}


def terms_of(parent: Parent) -> str:
    return _terms(parent, parent.size, parent.price_micros)


def _terms(parent: Parent, size: int, price_micros: int) -> str:
    price = ("market, limited to " if parent.price_type == "market" else "") + dollars(price_micros)
    return f"{parent.side} {size} {parent.series} at {price}, {'Day' if parent.time_in_force == 'day' else 'IOC'}"


def of_arrival(parent: Parent) -> Moment:
    first = parent.ended_requests[0] if parent.ended_requests else parent
    text = f"Sends {parent.key}: {_terms(parent, first.size, first.price_micros)}"
    text += f", to {parent.exchange}" if parent.exchange else ""
    text += (
        f". The best protected price is {dollars(parent.reference_micros)}" if parent.reference_micros else ""
    )
    return Moment(parent.time_ns, parent.entered_by or parent.session, "pending", text, None)


def _filled(parent: Parent, size: int, cost_micros: int) -> str:
    average = f", at an average of {dollars(average_price_micros(cost_micros, size))}" if size else ""
    return f"{size} of {parent.size} filled{average}"


def of_end(parent: Parent, state: str, fills: Sequence[ChildFill]) -> Iterator[Moment]:
    """Tell how the order stood when it ended, and how it stands after any later fill, bust or correction."""
    if (ended_ns := parent.ended_ns) is None:
        return
    why, now = f". {parent.text}" if parent.text else "", _filled(parent, parent.filled, parent.cost_micros)
    last_ns = max((max(f.time_ns, f.busted_ns or 0, f.corrected_ns or 0) for f in fills), default=0)
    if last_ns <= ended_ns:
        yield Moment(ended_ns, "hub", state, f"{parent.key} ends with {now}{why}", None)
        return
    then = [f for f in fills if f.time_ns <= ended_ns and (f.busted_ns is None or f.busted_ns > ended_ns)]
    if any((fill.corrected_ns or 0) > ended_ns for fill in then):  # Only its corrected terms are kept.
        yield Moment(ended_ns, "hub", None, f"{parent.key} ends{why}", None)
    else:
        size = sum(fill.size for fill in then)
        filled = _filled(parent, size, sum(fill.size * fill.price_micros for fill in then))
        ended_as = "filled" if size == parent.size else None
        yield Moment(ended_ns, "hub", ended_as, f"{parent.key} ends with {filled}{why}", None)
    yield Moment(last_ns, "hub", state, f"{parent.key} now has {now}", None)


def of_requests(parent: Parent) -> Iterator[Moment]:
    """Tell of each cancel and replace that the hub accepted, and of what became of it."""
    for place, ended in enumerate(parent.ended_requests):
        request = ended.request
        if place == 1 and parent.requests_left_out:
            text = f"{parent.requests_left_out:,} requests before the next are left out here"
            yield Moment(request.time_ns, "hub", None, text, None)
        yield _of_request(parent, request)
        if ended.refusal is not None:
            text = f"Turns down the {'cancel' if request.size is None else 'replace'}. {ended.refusal}"
            yield Moment(ended.ended_ns, "hub", None, text, None)
        elif request.size is not None:
            text = f"{parent.key} is replaced: {_terms(parent, request.size, request.price_micros)}"
            yield Moment(ended.ended_ns, "hub", "pending", text, None)
    if parent.request is not None:
        yield _of_request(parent, parent.request)


def _of_request(parent: Parent, request: PendingRequest) -> Moment:
    text = f"Asks to cancel {parent.key}"
    if request.size is not None:
        text = f"Asks to replace {parent.key} with {request.size} at {dollars(request.price_micros)}"
    text += f", as {request.request_id}" if request.session else ""
    return Moment(request.time_ns, request.entered_by or request.session, "pending", text, None)


def of_wave(wave: Wave) -> Iterator[Moment]:
    text = f"Wave {wave.number}: {wave.size} to {wave.side}, with a limit of {dollars(wave.limit_micros)}"
    yield Moment(wave.time_ns, "hub", None, text, None)
    for quote in wave.quotes:
        shown = f"{quote.exchange} shows {quote.size} at {dollars(quote.price_micros)}"
        shown += f", of which {quote.available} are available" if quote.available < quote.size else ""
        shown += f", for a fee of {dollars(quote.taker_fee_micros)}" if quote.taker_fee_micros else ""
        gets = f"gets {quote.child_id} for {quote.sent_size}" if quote.sent_size else "gets nothing"
        yield Moment(wave.time_ns, "hub", None, f"{shown}, and {gets}. {OUTCOMES[quote.outcome]}", None)


def of_child(child: Child, with_wave: bool) -> Iterator[Moment]:
    """`with_wave` says that the timeline already tells of the sending, if a wave did it."""
    if not (with_wave and child.wave):
        text = f"Sends {child.key} to {child.exchange}: {child.side} {child.size} at {dollars(child.price_micros)}"
        yield Moment(child.time_ns, "hub", None, f"{text}. {_PURPOSES.get(child.purpose, '')}".strip(), None)
    if child.acknowledged_ns is not None:
        yield Moment(child.acknowledged_ns, child.exchange, None, f"{child.key} rests", None)
    if child.given_up_ns is not None:
        yield Moment(
            child.given_up_ns, "hub", None, f"Gives up {child.key}: {child.exchange} has not answered", None
        )
    for fill in child.fills:
        after = seconds_text(max(0, fill.time_ns - (child.delivered_ns or child.time_ns)))
        text = f"{'Late fill' if fill.late else 'Fill'} {fill.exec_id} of {child.key}"
        text += f": {fill.size} at {dollars(fill.price_micros)}" + (
            " as corrected" if fill.corrected_ns else ""
        )
        yield Moment(fill.time_ns, child.exchange, None, f"{text}, {after} after delivery", None)
        for verb, time_ns, by in (
            ("Corrects", fill.corrected_ns, fill.corrected_by),
            ("Busts", fill.busted_ns, fill.busted_by),
        ):
            if time_ns is not None:
                yield Moment(time_ns, by or child.exchange, None, f"{verb} {fill.exec_id}", None)
    if child.finished_ns is not None and child.state in _ENDS:
        text = f"{_ENDS[child.state]} {child.key}, with {child.size - child.executed} unfilled"
        yield Moment(
            child.finished_ns, child.exchange, None, text + (f": {child.text}" if child.text else ""), None
        )


def of_refusal(refusal: ParentRefusal) -> Moment:
    text = f"Refuses {refusal.order.sender}'s order, {refusal.reason}: {refusal.text}"
    return Moment(refusal.time_ns, "hub", "rejected", text, None)
