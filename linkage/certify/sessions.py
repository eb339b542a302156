"""The checks of the FIX session. Each gives what came, or raises Failed."""

from linkage.certify.bench import Bench
from linkage.certify.market import Market
from linkage.certify.scorecard import Failed, require_none
from linkage.fix.encoding import fields
from linkage.fix.message import Message
from linkage.market.calendar import SECOND_NS, seconds_text, to_ns
from linkage.rules.outputs import News
from linkage.wire import tags
from linkage.wire.dialect import named
from linkage.wire.outbound import encode

ANSWER_SECONDS = 10  # for what a FIX engine does by itself
LONGEST_HEARTBEAT_SECONDS = 120
_ASK_AGAIN_SECONDS = 2
_BEGIN_SEQ_NO, _END_SEQ_NO, _NEW_SEQ_NO, _POSS_DUP, _HEART_BT_INT = 7, 16, 36, 43, 108
_TEST_REQ_ID, _ORIG_SENDING_TIME = 112, 122
_SAME_WHEN_RESENT = (tags.EXEC_ID, tags.CL_ORD_ID, tags.EXEC_TYPE, tags.LAST_QTY, tags.LAST_PX)


def _heard(bench: Bench, since: int, *msg_types: str) -> list[Message]:
    return [message for message in bench.line.heard[since:] if message.type in msg_types]


def _news(bench: Bench, text: str) -> tuple[str, str]:
    news = News(bench.gateway, None, "Certification", [text], sender=bench.setup.counterparty.id)
    return encode(news, bench.setup.login.fix_version)


async def round_trip(bench: Bench) -> bool:
    """Whether a TestRequest is answered. It is repeated, since a gap fill may cover it or its answer."""
    line, request_id = bench.line, bench.new_id()
    since = len(line.heard)

    def answered() -> bool:
        return any(message.get(_TEST_REQ_ID) == request_id for message in _heard(bench, since, "0"))

    for _ in range(ANSWER_SECONDS // _ASK_AGAIN_SECONDS):
        if line.session.logged_on and not answered():
            line.send("1", fields((_TEST_REQ_ID, request_id)))
            await bench.until(lambda: answered() or not line.session.logged_on, _ASK_AGAIN_SECONDS)
    return answered()


async def log_on(bench: Bench) -> bool:
    """Raises Failed without a Logon that lasts. Gives whether the gateway then answered a TestRequest."""
    line = bench.line
    for _ in range(3):  # a gateway with old numbers logs out once, and says which it expects
        if not await bench.ask("a Logon", lambda: line.session.logged_on):
            break
        ended = len(line.endings)
        answered = await round_trip(bench)
        if line.session.logged_on and (answered or len(line.endings) == ended):
            line.established = True
            line.endings.clear()
            return answered
    raise Failed(line.endings[-1] if line.endings else f"No Logon within {bench.setup.wait_seconds:g} s")


async def heartbeats(bench: Bench) -> str:
    line = bench.line
    interval = line.heartbeat_seconds
    if not 0 < interval <= LONGEST_HEARTBEAT_SECONDS:
        raise Failed(f"{named(_HEART_BT_INT)} is {interval}; certify with 1 to {LONGEST_HEARTBEAT_SECONDS}")
    allowed_ns = to_ns(interval * 1.2 + 2)  # many engines look at the clock once a second
    busy_by_ns = bench.now_ns() + interval * SECOND_NS

    def verdict() -> str | None:
        if line.longest_silence_ns > allowed_ns:
            silence = seconds_text(line.longest_silence_ns // SECOND_NS * SECOND_NS)
            raise Failed(f"Nothing for {silence}, with a HeartBtInt of {interval}")
        if any(_TEST_REQ_ID not in message for message in _heard(bench, 0, "0")):
            return f"A Heartbeat, and no silence much over {interval} s"
        return f"It was never idle for {interval} s, so none was due" if line.heard_ns > busy_by_ns else None

    if not verdict():
        bench.say(f"Waiting up to {interval} s for a Heartbeat; leave the gateway idle")
    came = await bench.until(verdict, 2 * allowed_ns / SECOND_NS)
    if came is None:
        raise Failed("The gateway was not logged on")
    return came


async def resend_requested(bench: Bench) -> str:
    line = bench.line
    since, lost = len(line.heard), line.lose(*_news(bench, "This message was lost on purpose"))
    line.send("0", "")
    if not await bench.until(lambda: _asks_for(bench, since, lost), ANSWER_SECONDS):
        raise Failed(f"No ResendRequest for {lost} within {ANSWER_SECONDS} s of message {lost + 1}")
    if not await round_trip(bench):
        raise Failed(f"It asked for {lost}, and then did not answer a TestRequest")
    return f"It asked for {lost}, and went on"


def _asks_for(bench: Bench, since: int, lost: int) -> bool:
    return any(
        int(request[_BEGIN_SEQ_NO]) <= lost <= (int(request[_END_SEQ_NO]) or lost)
        for request in _heard(bench, since, "2")
        if not request.problem
    )


async def resend_served(bench: Bench) -> str:
    line = bench.line
    reports = [report for report in _heard(bench, 0, "8") if not report.problem and not report.is_resent]
    if not reports:
        raise Failed("It has sent no valid ExecutionReport that could be asked for")
    first, since = reports[-1], len(line.heard)
    line.send("2", fields((_BEGIN_SEQ_NO, first.seq), (_END_SEQ_NO, first.seq)))
    again = await bench.until(
        lambda: next((m for m in line.heard[since:] if m.seq == first.seq), None), ANSWER_SECONDS
    )
    if again is None:
        raise Failed(f"No answer within {ANSWER_SECONDS} s to a ResendRequest for {first.seq}")
    if again.type == "4":
        raise Failed(
            f"A gap fill to {again.get(_NEW_SEQ_NO)} in place of message {first.seq}, so a fill can be lost"
        )
    faults = [f"{named(tag)} differs" for tag in _SAME_WHEN_RESENT if again.get(tag) != first.get(tag)]
    faults += [f"{named(tag)} is missing" for tag in (_POSS_DUP, _ORIG_SENDING_TIME) if tag not in again]
    require_none([f"Message {first.seq} again, but {fault}" for fault in faults])
    return f"Message {first.seq} again"


async def duplicate_ignored(bench: Bench) -> str:
    line = bench.line
    finished = [o for o in bench.orders.values() if o.receiver == bench.gateway and o.finished_ns]
    number = bench.number_of(finished[-1].key) if finished else None
    if number is None:
        raise Failed("It has finished no order that could be sent again")
    linkage_id, since = finished[-1].key, len(line.heard)
    line.repeat(number)
    if not await round_trip(bench):
        raise Failed(f"After {linkage_id} came again with PossDup, it did not answer a TestRequest")

    def answers() -> list[Message]:
        return [
            m for m in _heard(bench, since, "8") if m.get(tags.CL_ORD_ID) == linkage_id and not m.is_resent
        ]

    if await bench.until(answers, 1):
        raise Failed(f"A new ExecutionReport for {linkage_id}, which had come again with PossDup")
    return f"Nothing, when {linkage_id} came again with PossDup"


async def recovery(bench: Bench) -> str:
    line = bench.line
    if not line.session.logged_on:
        raise Failed("The gateway was not logged on")
    since, logons = len(line.heard), len(line.logons)
    line.cut()
    lost = line.lose(*_news(bench, "This message was sent while the connection was down"))
    try:
        if not await bench.ask("the gateway to log on again", lambda: line.logons[logons:]):
            raise Failed(f"No new Logon within {bench.setup.wait_seconds:g} s. {line.endings[-1]}")
    finally:
        line.endings[:] = [ending for ending in line.endings if not ending.endswith(line.CUT)]
    if line.logons[logons].reset:
        if not await bench.until(lambda: _heard(bench, since, "UR"), ANSWER_SECONDS):
            raise Failed("A Logon that reset the numbers, and no RecoveryRequest (UR) for what that lost")
        return "A Logon that reset the numbers, and a RecoveryRequest"
    if not await bench.until(lambda: _asks_for(bench, since, lost), ANSWER_SECONDS):
        raise Failed(f"A new Logon, and no ResendRequest for {lost}, which was sent meanwhile")
    return f"A Logon with its numbers kept, and a ResendRequest for {lost}"


async def quotes_restored(bench: Bench, market: Market) -> str:
    if not bench.line.session.logged_on:
        raise Failed("The gateway was not logged on")
    if not await bench.ask("its quotes again", market.shown):
        raise Failed(f"No new quote within {bench.setup.wait_seconds:g} s; a resent one is never applied")
    return "New quotes"


async def logout(bench: Bench) -> str:
    line = bench.line
    endings, since = list(line.endings), len(line.heard)
    line.session.logout("Certification is over", bench.now_ns())
    line.flush()
    await bench.until(lambda: not line.session.connected, ANSWER_SECONDS)
    require_none(endings)
    if not _heard(bench, since, "5"):
        raise Failed("No Logout in answer")
    return "A Logout in answer"
