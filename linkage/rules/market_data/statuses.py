"""Who is logged on, each exchange's state in each class, and regulatory halts. §10; UTP §X"""

from msgspec.structs import replace

from linkage.market.calendar import MINUTE_NS
from linkage.market.quotes import TradingState
from linkage.rules.kernel.rulebook import Outcome
from linkage.rules.kernel.state import State
from linkage.rules.kernel.violations import warn
from linkage.rules.market_data import extraordinary_activity, quoting
from linkage.rules.market_data.state import MarketState
from linkage.rules.model.commands import Actor, SetHalt
from linkage.rules.model.facts import StatusSet
from linkage.rules.model.inputs import SetStatus
from linkage.rules.model.internal_facts import ClassStatus, Halt
from linkage.rules.model.outputs import StatusNotice, StatusShown
from linkage.rules.model.reasons import Refusal

HALT_TIMER = "halt"
# UTP §X sets these times for the listing market. They only prompt it.
_HALT_PROMPTS = {
    15 * MINUTE_NS: "If it is for a malfunction, say now which trades are cancelled",
    60 * MINUTE_NS: "If its news is out, the halt is due to be lifted",
}


def declared(state: State, participant: str, option_class: str) -> tuple[TradingState, bool]:
    """Return what the exchange itself last said. It starts each day closed."""
    status = state.own[MarketState].statuses.get(f"{participant}/{option_class}")
    return (status.state, status.firm) if status else ("closed", True)


def in_force(state: State, participant: str, option_class: str) -> tuple[TradingState, bool]:
    """Return the status that counts. A regulatory halt overrides the declared state, and a block the firmness."""
    trading_state, firm = declared(state, participant, option_class)
    return (
        "halted" if option_class in state.halts else trading_state,
        firm and participant not in state.suspensions,
    )


def _notice(state: State, participant: str, option_class: str, to: str = "") -> StatusNotice:
    return StatusNotice(to, None, participant, option_class, *in_force(state, participant, option_class))


def standing(state: State, option_class: str) -> list[StatusNotice]:
    """Return the notices that tell a new subscriber how a class stands."""
    notices = [_notice(state, name, option_class) for name in state.directory.listers(option_class)]
    if option_class in state.halts:
        notices.append(
            StatusNotice(
                to="",
                delivery=None,
                participant=None,
                option_class=option_class,
                state="halted",
                firm=True,
                regulatory=True,
            )
        )
    return notices


def apply(state: State, participant: str, option_class: str) -> None:
    """Bring the market into line with what is declared, and with any regulatory halt."""
    trading_state, firm = in_force(state, participant, option_class)
    before = state.market.state(participant, option_class)
    if (trading_state, firm) == before:
        return
    if trading_state != before[0] and trading_state in ("closed", "halted"):
        quoting.drop(state, participant, option_class, closing=trading_state == "closed" and before[1])
    state.market.set_status(participant, option_class, trading_state, firm, state.now_ns)
    state.events.append(
        StatusSet(
            time_ns=state.now_ns,
            participant=participant,
            option_class=option_class,
            state=trading_state,
            firm=firm,
        )
    )
    quoting.follow_change(state, participant, option_class)
    if trading_state == "open":
        quoting.begin_to_count(state, participant, option_class)
    for rulebook in state.parts.loaded_rulebooks:
        rulebook.status_changed(participant, option_class, before)


def apply_halts(state: State) -> None:
    for option_class in state.halts:
        for name in state.directory.listers(option_class):
            apply(state, name, option_class)


def restore_all(state: State) -> None:
    """Give the market each exchange's status again, which outlives a restart though its quotes do not."""
    for name, classes in state.directory.listed.items():
        for option_class in sorted(classes):
            status = in_force(state, name, option_class)
            if status != state.market.state(name, option_class):
                state.market.set_status(name, option_class, *status, state.now_ns)


def _broadcast(state: State, notice: StatusNotice, but: str | None) -> None:
    state.outputs.append(StatusShown(notice))
    for name in sorted(state.logged_on - {but}):
        state.outputs.append(replace(notice, to=name))


def on_status(state: State, status: SetStatus) -> None:
    sender, directory = status.sender, state.directory
    option_class = directory.class_named(status.option_class) or status.option_class
    directory.require_listed(sender, option_class)
    if status.extraordinary_activity is not None:
        extraordinary_activity.on_notice(state, sender, option_class, status.extraordinary_activity)
        return
    if status.regulatory:
        listing = directory.option_class(option_class).listing_markets[:1]
        if listing and sender not in listing:
            why = f"Only {listing[0]}, the listing market, calls or lifts a regulatory halt in {option_class}"
            raise Refusal("not_permitted", why, section="UTP §X")
        if status.state == "halted":
            set_halt(state, option_class, True, sender)
            return
    trading_state = status.state or declared(state, sender, option_class)[0]
    own = ClassStatus(
        key=f"{sender}/{option_class}",
        participant=sender,
        option_class=option_class,
        state=trading_state,
        firm=status.firm,
    )
    if earlier := state.own[MarketState].statuses.get(own.key):
        own = replace(earlier, state=trading_state, firm=status.firm)
    state.add(own)
    apply(state, sender, option_class)
    if status.regulatory and trading_state in ("open", "rotation"):
        set_halt(state, option_class, False, sender)
    _broadcast(state, _notice(state, sender, option_class), sender)


def on_halt_command(state: State, actor: Actor, halt: SetHalt) -> Outcome:
    option_class = state.directory.class_named(halt.option_class)
    if option_class is None:
        raise Refusal("class_not_eligible", f"No exchange lists {halt.option_class}")
    set_halt(state, option_class, halt.halted, actor.name, halt.note)
    return option_class, f"{option_class} is {'halted' if halt.halted else 'not halted'}"


def set_halt(state: State, option_class: str, halted: bool, by: str, note: str = "") -> None:
    if halted == (option_class in state.halts):
        return
    extraordinary_activity.end_notices(state, option_class)
    if halted:
        state.add(
            Halt(
                key=option_class, since_ns=state.now_ns, by=by, prompt_at_ns=state.now_ns + min(_HALT_PROMPTS)
            )
        )
        enter_halt(state, state.halts[option_class])
    else:
        state.remove(state.halts[option_class])
        state.timers.set(HALT_TIMER, option_class, None)
    text = f"{by} {'calls a' if halted else 'lifts the'} regulatory halt" + (f": {note}" if note else "")
    _broadcast(
        state,
        StatusNotice(
            to="",
            delivery=None,
            participant=None,
            option_class=option_class,
            state="halted" if halted else "open",
            firm=True,
            regulatory=True,
            text=text,
        ),
        None,
    )
    for name in state.directory.listers(option_class):
        announce(state, name, option_class)


def announce(state: State, participant: str, option_class: str) -> None:
    """Apply a change of status that the exchange did not make itself, and tell everyone."""
    apply(state, participant, option_class)
    _broadcast(state, _notice(state, participant, option_class), None)


def enter_halt(state: State, halt: Halt) -> None:
    state.timers.set(HALT_TIMER, halt.key, halt.prompt_at_ns)


def on_halt_prompt(state: State, option_class: str, deadline_ns: int) -> None:
    halt = state.halts[option_class]
    span_ns = (halt.prompt_at_ns or 0) - halt.since_ns
    if halt.by in state.directory.participants:
        text = f"{halt.key} has been halted for {span_ns // MINUTE_NS} minutes. {_HALT_PROMPTS[span_ns]} (UTP §X)"
        warn(state, halt.by, "regulatory_halt", f"Regulatory halt in {halt.key}", text)
    halt.prompt_at_ns = min(
        (halt.since_ns + later for later in _HALT_PROMPTS if later > span_ns), default=None
    )
    state.touch(halt)
    enter_halt(state, halt)


def on_logon(state: State, name: str) -> None:
    """Tell an exchange every status. Any other session subscribes to those that it wants."""
    if name not in state.directory.participants:
        return
    state.logged_on.add(name)
    for participant in state.directory.participants.values():
        for option_class in participant.classes:
            state.outputs.append(_notice(state, participant.id, option_class, name))
    for option_class in state.halts:
        state.outputs.append(
            StatusNotice(
                to=name,
                delivery=None,
                participant=None,
                option_class=option_class,
                state="halted",
                firm=True,
                regulatory=True,
            )
        )


def on_logoff(state: State, name: str) -> None:
    """Drop an exchange's quotes. This comes twice if the session leaves before its connection ends."""
    if name in state.directory.participants or name in state.logged_on:
        state.logged_on.discard(name)
        quoting.drop(state, name, None)
