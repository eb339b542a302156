"""`linkage accounts costs`, `newcomer` and `vote`"""

from pathlib import Path
from typing import Annotated, Literal

import typer

from linkage.accounts import costs as sharing
from linkage.accounts import votes
from linkage.accounts.money import Row, amount
from linkage.cli.accounts.options import HubOption, ParticipantsOption, known_exchanges, money_option, show
from linkage.cli.formats import FormatOption, OutputOption
from linkage.errors import InputError


def _members(participants: str | None, config: Path | None) -> list[str]:
    if not (names := known_exchanges(participants, config)):
        raise InputError("name the exchanges with --participants, or give a hub's --config")
    return names


def costs(
    cost: Annotated[int, money_option("Of developing and operating the Linkage.")],
    participants: ParticipantsOption = None,
    config: HubOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Share a cost equally.

    Example: linkage accounts costs --cost 100,000 --participants AMEX,CBOE,PHLX
    """
    rows: list[Row] = [
        {"participant": name, "cost": amount(micros), "section": sharing.SHARED_COSTS}
        for name, micros in sharing.equal_shares(cost, _members(participants, config)).items()
    ]
    show(rows, format, output)


def newcomer(
    name: Annotated[str, typer.Argument(help="The exchange that joins.")],
    development: Annotated[
        int | None, money_option("Its cost so far; under utp, 439,530 by default.")
    ] = None,
    fee: Annotated[int | None, money_option("The fee as set, in place of the one proposed.")] = None,
    plan: Annotated[Literal["linkage", "utp"], typer.Option(case_sensitive=False)] = "linkage",
    participants: ParticipantsOption = None,
    config: HubOption = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Propose a newcomer's fee, and distribute it.

    Example: linkage accounts newcomer ISE --development 2,000,000 --participants AMEX,CBOE,PHLX
    """
    members = _members(participants, config)
    if fee is None:
        if development is None and plan != "utp":
            raise InputError("give the cost of --development, or the --fee that was set")
        fee = sharing.proposed_fee(
            sharing.UTP_DEVELOPMENT_MICROS if development is None else development, len(members)
        )
    show(sharing.admission(name.strip().upper(), members, fee, plan), format, output)


def vote(
    matter: Annotated[str, typer.Argument(help=f"One of {', '.join(votes.MATTERS)}.")],
    in_favour: Annotated[int, typer.Option("--for", min=0, help="The votes in favour.")],
    members: Annotated[int, typer.Option(min=1, help="All who are entitled to vote.")],
    present: Annotated[int | None, typer.Option(min=0, help="By default, all.")] = None,
    without_meeting: Annotated[
        bool, typer.Option("--without-meeting", help="It is taken in writing.")
    ] = False,
    plan: Annotated[
        Literal["linkage", "utp", "utp-older", "cq"] | None,
        typer.Option(case_sensitive=False, help="By default, a line for each."),
    ] = None,
    format: FormatOption = None,
    output: OutputOption = None,
) -> None:
    """Say whether a vote carries under each Plan.

    Example: linkage accounts vote fee-cut --for 4 --members 6
    """
    attending = members if present is None else present
    rows = [
        {"plan": each} | votes.count(each, matter.lower(), members, attending, in_favour, not without_meeting)
        for each in ([plan] if plan else votes.RULES)
    ]
    show(rows, format, output)
