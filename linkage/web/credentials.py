"""The table of hashed secrets. It is no part of the journal or the records, so a rebuild leaves it alone."""

import os
from pathlib import Path

import sqlalchemy as sa

from linkage.errors import InputError

_SCHEMA = "linkage_web"
_CREATION_LOCK = 0x6C6B776562

CREDENTIALS = sa.Table(
    "credentials",
    sa.MetaData(),
    sa.Column("hub_id", sa.Text, primary_key=True),
    sa.Column("id", sa.Text, primary_key=True),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("name", sa.Text, nullable=False),
    sa.Column("role", sa.Text, nullable=False),
    sa.Column("participant", sa.Text),
    sa.Column("member", sa.Text),
    sa.Column("secret_hash", sa.Text, nullable=False),
    sa.Column("created_ns", sa.BigInteger, nullable=False),
    sa.Column("expires_ns", sa.BigInteger),
    sa.Column("revoked_ns", sa.BigInteger),
    sa.Column("parent_id", sa.Text),  # what a session was opened with, and ends with
)


def open_credentials(database_url: str) -> sa.Engine:
    """On SQLite a file beside the database, since that may have only one writer; on PostgreSQL a schema."""
    url = sa.make_url(database_url)
    try:
        if url.get_backend_name() == "sqlite":
            path = Path(f"{url.database}.identities")
            if not path.exists():  # Closing any descriptor of a file drops this process's locks on it.
                os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
            engine = sa.create_engine(url.set(database=str(path)), connect_args={"timeout": 10})
        else:
            engine = sa.create_engine(url, pool_pre_ping=True, connect_args={"connect_timeout": 5})
            engine = engine.execution_options(schema_translate_map={None: _SCHEMA})
        with engine.begin() as connection:
            if engine.name == "postgresql":
                connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_CREATION_LOCK)))
                connection.execute(sa.schema.CreateSchema(_SCHEMA, if_not_exists=True))
            connection.execute(sa.schema.CreateTable(CREDENTIALS, if_not_exists=True))
    except (OSError, sa.exc.DBAPIError) as error:
        cause = str(getattr(error, "orig", error)).strip().splitlines()[0]
        raise InputError(f"cannot open the logins and tokens of {url}: {cause}") from None
    return engine
