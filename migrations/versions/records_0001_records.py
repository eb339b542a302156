"""The record tables."""

import sqlalchemy as sa
from alembic import op

revision = "records_0001"
down_revision = None
branch_labels = ("records",)

# Each table's text, integer, boolean and binary columns, after those that all of them have.
TABLES = {
    "orders": (
        "linkage_id order_id type sender receiver member series option_class side state reason text "
        "customer_order_id case_id",
        "size price_micros filled firm_size customer_remaining delivered_ns finished_ns",
        "faded",
        "image",
    ),
    "trades": (
        "trade_id exchange initiator member series option_class state conditions linkage_id order_type "
        "side market_maker customer_side sender_account receiver_account",
        "size price_micros multiplier customer_size customer_owed_micros reported_ns",
        "",
        "image",
    ),
    "cases": (
        "trade_key trade_id series option_class initiator member executing aggrieved side state "
        "exception liable_party next_to_act satisfaction_order",
        "trade_size trade_price_micros quote_price_micros satisfaction_price_micros satisfaction_size "
        "loss_micros liability_micros customer_owed_micros act_by_ns updated_ns",
        "block disputed",
        "image",
    ),
    "steps": ("subject state actor text section", "deadline_ns", "", ""),
    "violations": ("kind participant counterparty linkage_id series option_class text", "", "", "image"),
    "findings": ("finding reviewer note", "", "", ""),
    "standings": ("participant member option_class quarter", "customer_volume principal_volume", "", ""),
    "notices": ("kind sender receiver state headline text answer", "amount_micros answered_ns", "", "image"),
    "administrative": ("sender receiver headline text notice_id", "", "", ""),
    "acts": ("actor role participant member action subject detail reason text", "", "", ""),
    "peaks": ("participant date", "messages", "", ""),
    "terms": ("", "", "", "image"),
    "days": ("", "", "trading", ""),
    "statuses": ("participant option_class state", "place", "firm", ""),
}
KINDS = (sa.Text, sa.BigInteger, sa.Boolean, sa.LargeBinary)
NAME = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")  # indexed text compares as bytes


def upgrade() -> None:
    def keys(texts: str, integers: str = "") -> list[sa.Column[object]]:
        kinds = dict.fromkeys(texts.split(), NAME) | dict.fromkeys(integers.split(), sa.BigInteger())
        return [sa.Column(name, kind, primary_key=True, autoincrement=False) for name, kind in kinds.items()]

    for table, groups in TABLES.items():
        op.create_table(
            table,
            *keys("hub", "number"),
            sa.Column("batch", sa.BigInteger, nullable=False),
            sa.Column("key", NAME, nullable=False),
            sa.Column("time_ns", sa.BigInteger, nullable=False),
            sa.Column("day", NAME, nullable=False),
            *(
                sa.Column(name, NAME if kind is sa.Text else kind)
                for kind, names in zip(KINDS, groups, strict=True)
                for name in names.split()
            ),
            sqlite_with_rowid=False,
        )
        op.create_index(f"{table}_by_key", table, ["hub", "key"], unique=True)
    reported = sa.text("linkage_id IS NULL")
    op.create_index("orders_by_own_id", "orders", ["hub", "order_id"])
    op.create_index(
        "trades_by_own_id", "trades", ["hub", "trade_id"], sqlite_where=reported, postgresql_where=reported
    )
    op.create_index("statuses_by_class", "statuses", ["hub", "option_class", "time_ns"])
    op.create_table("recorded", *keys("hub"), sa.Column("batch", sa.BigInteger, nullable=False))
    op.create_table("marks", *keys("hub field value", "block"), sqlite_with_rowid=False)
    op.create_table(
        "spans",
        *keys("hub records", "block"),
        *(sa.Column(name, sa.BigInteger, nullable=False) for name in ("first_ns", "last_ns", "last_batch")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "quotes",
        *keys("hub", "bucket first_ns first_place"),
        sa.Column("pack", sa.LargeBinary, nullable=False),
    )
