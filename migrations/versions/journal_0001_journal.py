"""The journal, its snapshots and archives, and the lease."""

import sqlalchemy as sa
from alembic import op

revision = "journal_0001"
down_revision = None
branch_labels = ("journal",)


def upgrade() -> None:
    sections = ("state", "facts", "inputs", "traffic")  # SQLite reaches a column by way of those before it
    op.create_table(
        "journal",
        sa.Column("hub_id", sa.Text, primary_key=True),
        sa.Column("number", sa.BigInteger, primary_key=True),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("time_ns", sa.BigInteger, nullable=False),
        sa.Column("format_version", sa.SmallInteger, nullable=False),
        sa.Column("rules_version", sa.SmallInteger, nullable=False),
        sa.Column("previous_hash", sa.LargeBinary, nullable=False),
        sa.Column("hash", sa.LargeBinary, nullable=False),
        *(sa.Column(name, sa.LargeBinary, nullable=False) for name in sections),
    )
    for table in ("snapshots", "baselines"):
        op.create_table(
            table,
            sa.Column("hub_id", sa.Text, primary_key=True),
            sa.Column("number", sa.BigInteger, primary_key=True),
            sa.Column("part", sa.Integer, primary_key=True),
            sa.Column("is_last", sa.Boolean, nullable=False),
            sa.Column("checksum", sa.LargeBinary, nullable=False),
            sa.Column("body", sa.LargeBinary, nullable=False),
        )
    op.create_table(
        "archives",
        sa.Column("hub_id", sa.Text, primary_key=True),
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("first_number", sa.BigInteger, nullable=False),
        sa.Column("last_number", sa.BigInteger, nullable=False),
        sa.Column("closing_hash", sa.LargeBinary, nullable=False),
        sa.Column("path", sa.Text, nullable=False),
        sa.Column("pruned", sa.Boolean, nullable=False),
    )
    if op.get_bind().dialect.name == "postgresql":
        op.create_table(
            "leases",
            sa.Column("hub_id", sa.Text, primary_key=True),
            sa.Column("epoch", sa.BigInteger, nullable=False),
            sa.Column("backend_pid", sa.Integer, nullable=False),
            sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        )
        # What is large comes compressed already.
        for name in sections:
            op.execute(f"ALTER TABLE journal ALTER COLUMN {name} SET STORAGE EXTERNAL")
        op.execute("ALTER TABLE snapshots ALTER COLUMN body SET STORAGE EXTERNAL")
        op.execute("ALTER TABLE journal SET (toast_tuple_target = 8160)")
