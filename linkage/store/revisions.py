"""The schema's revisions: one Alembic branch for each part of a store.

A revision's file is named after it, so that a current database is recognised without importing Alembic.
"""

from functools import cache
from pathlib import Path
from typing import Literal

import sqlalchemy as sa

from linkage.store.errors import StoreError

Part = Literal["journal", "records", "access"]
PARTS: tuple[Part, ...] = ("journal", "records", "access")

_MIGRATIONS = Path(__file__).parent.parent / "migrations"
_MIGRATION_LOCK = 0x4C494E4B  # "LINK"


@cache
def known(part: str) -> list[str]:
    """Oldest first."""
    files = (_MIGRATIONS / "versions").glob("*.py")
    return sorted("_".join(file.stem.split("_")[:2]) for file in files if file.stem.startswith(f"{part}_"))


def applied(engine: sa.Engine) -> list[str]:
    with engine.connect() as connection:
        if not sa.inspect(connection).has_table("alembic_version"):
            return []
        return list(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalars())


def is_current(engine: sa.Engine, part: Part, name: str) -> bool:
    present = applied(engine)
    for revision in present:
        if revision not in known(revision.partition("_")[0]):
            raise StoreError(
                f"the database {name} has the schema revision {revision}, "
                "which is newer than this program: upgrade linkage"
            )
    return all(head in present for head in known(part)[-1:])


def upgrade(engine: sa.Engine, revision: str) -> None:
    """In one transaction, and one process at a time."""
    from alembic import command
    from alembic.config import Config

    config = Config()
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    with engine.execution_options(immediate=True).begin() as connection:
        if engine.dialect.name == "postgresql":
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
        config.attributes["connection"] = connection
        command.upgrade(config, revision)
