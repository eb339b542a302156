"""Tokens, logins, sign-in links and console sessions."""

import sqlalchemy as sa
from alembic import op

revision = "access_0001"
down_revision = None
branch_labels = ("access",)


def upgrade() -> None:
    op.create_table(
        "credentials",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("hub_id", "id")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("kind", "name", "role", "secret_hash")),
        *(sa.Column(name, sa.Text) for name in ("participant", "member", "parent_id")),
        sa.Column("created_ns", sa.BigInteger, nullable=False),
        *(sa.Column(name, sa.BigInteger) for name in ("expires_ns", "revoked_ns")),
    )
