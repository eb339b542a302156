"""People's commands, and those among them that the hub itself carries out."""

import re
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from attrs import frozen
from msgspec.structs import replace

from linkage.config.changes import differences
from linkage.config.model import Config
from linkage.hub.connections import Connections
from linkage.hub.days import day_at
from linkage.hub.logs import log
from linkage.hub.reloading import obstacles
from linkage.hub.sessions.peer import Peer
from linkage.hub.sessions.registry import SessionRegistry
from linkage.hub.telemetry import Telemetry, identity
from linkage.hub.turn_time import TurnTime
from linkage.rules.kernel.engine import Engine
from linkage.rules.model.commands import Command, Operate
from linkage.rules.model.inputs import Configured, Input, LoggedOff
from linkage.rules.model.outputs import Answer, Output
from linkage.rules.model.reasons import REASONS

_NUMBERS = re.compile(r"(?:in=([1-9][0-9]{0,8}))? *(?:out=([1-9][0-9]{0,8}))?")


class _Impossible(Exception):
    """The hub refuses a command itself, with a reason and a text. It never reaches the rules or the journal."""


@frozen
class Submission:
    command: Command
    reply: Callable[[Answer], object]
    reloaded: Config | str | None


class Commands:
    def __init__(
        self,
        engine: Engine,
        registry: SessionRegistry,
        connections: Connections,
        time: TurnTime,
        apply: Callable[[Sequence[Input]], list[Output]],
        take_up_config: Callable[[Config], None],
        telemetry: Telemetry,
    ) -> None:
        """`apply` decides and encodes a run of inputs."""
        self.ends_day = False  # An operator has ended the day, and the core has yet to roll.
        self.waiting: deque[Submission] = deque()
        self._replies: dict[object, list[Callable[[Answer], object]]] = {}
        self._answers: list[Answer] = []  # The hub's own refusals, which never reach the rules.
        self._engine = engine
        self._registry = registry
        self._connections = connections
        self._time = time
        self._apply = apply
        self._take_up_config = take_up_config
        self._telemetry = telemetry

    def take(self, most: int) -> None:
        for _ in range(min(most, len(self.waiting))):
            submission = self.waiting.popleft()
            command = submission.command
            self._replies.setdefault(identity(command), []).append(submission.reply)
            try:
                act = self._prepare(submission)
            except _Impossible as refusal:
                self._answers.append(Answer(command.actor, command.key, *refusal.args))
                continue
            if act and isinstance(submission.reloaded, Config):
                assert isinstance(command.action, Operate)
                outcome = self._describe_reload("The config is reloaded.", submission.reloaded)
                command = replace(command, action=replace(command.action, outcome=outcome))
            answers = (each for each in self._apply([command]) if isinstance(each, Answer))
            answer = next((each for each in answers if each.key == command.key), None)
            if act and answer and not (answer.reason or answer.repeated):
                act()

    def answer(self, decided: list[Answer]) -> None:
        """Reply, after the commit. A command that waits for history is answered in a later turn."""
        answers, self._answers = decided + self._answers, []
        for answer in answers:
            if replies := self._replies.get((answer.actor, answer.key)):
                replies.pop(0)(answer)
                if not replies:
                    del self._replies[answer.actor, answer.key]

    def _prepare(self, submission: Submission) -> Callable[[], None] | None:
        """Return what the hub is to do if the rules permit the command."""
        command, action = submission.command, submission.command.action
        if identity(command) in self._telemetry.set_aside:
            raise _Impossible("set_aside", REASONS["set_aside"].meaning)
        if isinstance(action, Configured):
            raise _Impossible("not_permitted", "The terms change only by reloading the config")
        if not isinstance(action, Operate) or command.actor.role != "operator":
            return None
        if action.name == "disconnect":
            return partial(self._disconnect, self._peer(action))
        if action.name == "set_sequence":
            return self._prepare_numbers(self._peer(action), action.detail)
        if action.name == "reload":
            return partial(self._reload, self._reloadable(submission.reloaded))
        if action.name == "end_day":
            return self._prepare_day_end()
        return None  # It was done elsewhere, as a token is issued, and is only recorded here.

    def _disconnect(self, peer: Peer) -> None:
        """The peer leaves the market at once, but its reply to the Logout is still read and counted."""
        if peer.session.logged_on and not peer.dialect.read_only:
            self._apply([LoggedOff(peer.id)])
            peer.is_dismissed = True
        self._connections.log_out(peer, "Disconnected by an operator")

    def _log_out_at_once(self, peer: Peer, text: str) -> None:
        if told := self._connections.log_out_at_once(peer, text):
            self._apply(told)

    def _prepare_day_end(self) -> Callable[[], None]:
        """The next date begins at once. So under the Plan's hours, ending a day twice is refused: it would lose one."""
        hub, day = self._connections.config.hub, self._engine.day
        if hub.hours != "always" and day and day.day > day_at(hub.day_rolls_at, self._time.now_ns):
            raise _Impossible("wrong_state", f"Today has been ended, and {day.day} has yet to come")
        return partial(setattr, self, "ends_day", True)

    def _peer(self, action: Operate) -> Peer:
        peers = self._registry.peers
        if action.subject not in peers:
            raise _Impossible(
                "invalid_field", f"No session is {action.subject[:40]!r}; there are {', '.join(peers)}"
            )
        return peers[action.subject]

    def _prepare_numbers(self, peer: Peer, detail: str) -> Callable[[], None]:
        match = _NUMBERS.fullmatch(detail.strip())
        if not match or not match[0]:
            raise _Impossible("invalid_field", "Give the next number in, out or both, from 1 to 999999999")
        if peer.session.logged_on:
            raise _Impossible("wrong_state", f"{peer.id} is connected; disconnect it first")
        next_in, next_out = (int(text) if text else None for text in match.groups())
        return partial(self._set_numbers, peer, next_in, next_out)

    def _set_numbers(self, peer: Peer, next_in: int | None, next_out: int | None) -> None:
        self._log_out_at_once(peer, "Disconnected by an operator")  # Its Logout may still be awaited.
        peer.set_numbers(next_in, next_out, self._time.stamp_ns)

    def _reloadable(self, new: Config | str | None) -> Config:
        if not isinstance(new, Config):
            raise _Impossible("invalid_field", f"Nothing was changed: {new}")
        if why := "; ".join(obstacles(self._engine, self._registry.peers, self._connections.config, new)):
            raise _Impossible("invalid_field", f"Nothing was changed: {why}")
        return new

    def _describe_reload(self, headline: str, new: Config) -> str:
        return "\n".join([headline, *differences(self._connections.config, new)])

    def preview_reload(self, command: Command, reloaded: Config | str | None) -> Answer:
        """Say what a reload would change, or why it would be refused. Nothing is done or journalled."""
        try:
            text = self._describe_reload("The config would be reloaded.", self._reloadable(reloaded))
        except _Impossible as refusal:
            return Answer(command.actor, command.key, *refusal.args)
        return Answer(command.actor, command.key, None, text)

    def _reload(self, config: Config) -> None:
        for peer in self._connections.connected[:]:
            login, connection = config.logins.get(peer.id), peer.connection
            if not (login and connection and login.still_admits(peer.login, connection.secret)):
                self._log_out_at_once(peer, "The settings of this session have changed")
        self._take_up_config(config)
        log("reloaded", sessions=len(config.logins))
