"""`linkage restore`"""

from pathlib import Path
from typing import Annotated

import typer

from linkage.cli.common import DEFAULT_CONFIG, ConfigOption, new_app

app = new_app()


@app.command(epilog="Example: linkage restore monday.backup --config linkage.toml")
def restore(
    file: Annotated[Path, typer.Argument(help="A file that `linkage backup` made.")],
    config: ConfigOption = DEFAULT_CONFIG,
) -> None:
    """Load a backup into the config's database, SQLite or PostgreSQL. It never overwrites a journal."""
    from linkage.config import load_config
    from linkage.store import backup
    from linkage.store.database import Database

    hub = load_config(config).hub
    with Database(hub.database) as database:
        entries = backup.restore(database, hub.hub_id, file)
    print(f"Restored {entries} entries of the hub {hub.hub_id} into {database.name}.")
