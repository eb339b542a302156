"""The 80/20 standings. §8(b)(iii)"""

from collections.abc import Iterator

from linkage.market.calendar import add_quarters, quarter_of_day
from linkage.rules.eighty_twenty import fails, headroom
from linkage.store.records import tables
from linkage.surveillance.query.filters import Filters, quarter_span
from linkage.surveillance.query.model import Derived, Field, Position, Reader, Row, Stored, on
from linkage.surveillance.subjects.trading import CLASS

_VOLUMES = Stored(
    name="volumes",
    summary="Each member's volumes. An empty member holds those that named none.",
    table=tables.STANDINGS,
    fields=(
        *map(Field, ("quarter", "participant", "member")),
        CLASS,
        *(Field(name, "integer") for name in ("customer_volume", "principal_volume")),
    ),
    matches={name: on(name) for name in ("participant", "class")},
    parties=("participant",),
    owner=("participant", "member"),
)


def _standings(
    history: Reader, filters: Filters, after: Position | None, backward: bool
) -> Iterator[tuple[Position, Row]]:
    every_quarter = Filters(values=filters.only("participant", "class").values)
    volumes = {row[:4]: (row[4] or 0, row[5] or 0) for row in history.rows(_VOLUMES, every_quarter)}
    today = history.today()
    barred = {(add_quarters(key[0], 1), *key[1:]) for key, both in volumes.items() if key[2] and fails(*both)}
    # A barred member is listed even if it has not traded.
    listed = {key for key in volumes if key[2]} | {
        key for key in barred if today and key[0] <= quarter_of_day(today)
    }
    # So is volume that named no market maker, where no member's row would show it.
    shown = {(quarter, participant, option_class) for quarter, participant, _, option_class in listed}
    listed |= {key for key in volumes if (key[0], key[1], key[3]) not in shown and any(volumes[key])}
    for key in sorted(listed, reverse=backward):
        quarter, participant, member, option_class = key
        if filters.touches(quarter_span(quarter)):
            customer, principal = volumes.get(key, (0, 0)) if member else (0, 0)
            percent = round(100 * principal / (customer + principal), 2) if customer + principal else None
            room = headroom(customer, principal) if member else None
            unattributed = volumes.get((quarter, participant, "", option_class), (0, 0))[0]
            names = participant, member or None, option_class, quarter
            verdicts = not fails(customer, principal), room, key in barred
            yield key, (*names, customer, principal, percent, *verdicts, unattributed)


_FLAG = ("true", "false")
EIGHTY_TWENTY = Derived(
    name="eighty-twenty",
    summary="Each market maker's 80/20 standing, by class and quarter.",
    produce=_standings,
    position=tuple[str, str, str, str],
    fields=(
        *map(Field, ("participant", "member", "class", "quarter")),
        *(Field(name, "integer") for name in ("customer_volume", "principal_volume")),
        Field("principal_percent", "number"),
        Field("passing", "boolean"),
        Field("headroom", "integer"),
        Field("barred", "boolean"),
        Field("unattributed_volume", "integer"),
    ),
    matches={
        **{name: on(name) for name in ("participant", "member", "class")},
        **{name: on(name, choices=_FLAG) for name in ("passing", "barred")},
    },
    parties=("participant",),
    owner=("participant", "member"),
    totals=("customer_volume", "principal_volume"),
)
