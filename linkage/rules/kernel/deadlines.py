"""Runs the rules of the deadlines that have passed, oldest first.

Any number can pass together, as after an outage, so a batch takes a slice of them and the rest wait. An input does
not wait behind those. The deadlines of the orders and cases that it names are taken ahead of it, out of their turn.
"""

from collections import Counter

from linkage.rules.kernel import faults
from linkage.rules.kernel.state import State
from linkage.rules.kernel.timers import Timer
from linkage.rules.model.commands import Command
from linkage.rules.model.inputs import DayStarted, Input

DEADLINES_A_BATCH = 200
DEADLINES_AN_INPUT = (
    4  # Each input takes this many beyond the slice, so orders cannot set them faster than they go.
)
MOST_FIRINGS_AT_ONCE = 8  # One timer may fire this often for one deadline, before it counts as a fault.


def fire_deadlines(state: State, now_ns: int, given: Input) -> None:
    """Run the deadlines that come before an input. A new day waits for them all."""
    fired: Counter[tuple[int, Timer]] = Counter()
    most = max(DEADLINES_A_BATCH, state.deadlines_fired + DEADLINES_AN_INPUT)
    state.deadlines_wait = False
    while due := state.timers.pop_before(now_ns):
        _fire(state, due, fired)
        if state.deadlines_fired >= most and type(given) is not DayStarted:
            state.deadlines_wait = True
            break
    subject = given.action if isinstance(given, Command) else given
    for part in state.parts.loaded if state.deadlines_wait else ():
        for timer in part.timers_named_by(subject):
            while due := state.timers.take_if_passed(timer, now_ns):
                _fire(state, due, fired)


def _fire(state: State, due: tuple[int, Timer], fired: Counter[tuple[int, Timer]]) -> None:
    """Run a deadline as of its own moment, unless a later input has been decided while it waited."""
    if due in state.failed_deadlines:
        return
    deadline_ns, (kind, key) = due
    fired[due] += 1
    state.deadlines_fired += 1
    state.now_ns = max(state.now_ns, deadline_ns)
    try:
        if fired[due] > MOST_FIRINGS_AT_ONCE:
            raise RuntimeError("its rule sets it again and again")
        rule, part = state.parts.timers[kind]
        state.parts.load(part)
        # If an outage extends the deadline, the timer is set again, and fires later if it is still due.
        if not (state.day.extensions_due and rule.catch_up and rule.catch_up(state, key)):
            rule.fire(state, key, deadline_ns)
        state.keep()
    except Exception as fault:
        faults.set_deadline_aside(state, due, fault)
