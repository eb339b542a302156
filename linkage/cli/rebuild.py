"""`linkage rebuild`"""

from typing import Annotated

import typer

from linkage.cli.common import DEFAULT_CONFIG, ConfigOption, new_app
from linkage.cli.verify import MovedArchives

app = new_app()


@app.command(epilog="Example: linkage rebuild --config linkage.toml")
def rebuild(
    config: ConfigOption = DEFAULT_CONFIG,
    archives: MovedArchives = None,
    forget: Annotated[
        bool, typer.Option("--forget", help="Give up records that the journal no longer reaches.")
    ] = False,
) -> None:
    """Make the record tables again from the journal, and from the archives of any pruned days."""
    from linkage.config import load_config
    from linkage.store.archive import history
    from linkage.store.chain import chained
    from linkage.store.database import Database
    from linkage.store.opening import open_reader
    from linkage.store.records import recording
    from linkage.store.records.database import Records, require_not_ahead

    hub = load_config(config).hub
    with Database(hub.database) as database, database.errors():
        database.require_journal()
        database.migrate()  # the record tables' own file may be what was lost
        with open_reader(database, hub.hub_id) as journal:
            # The old tables are not given up for a history that turns out to be broken.
            count = sum(1 for _ in chained(history(database, hub.hub_id, journal, archives)))
            records = Records(database, hub.hub_id)
            if not forget:  # the position first, since a running hub moves both
                require_not_ahead(records.position(), journal.last_number())
            recording.rebuild(records, history(database, hub.hub_id, journal, archives, count))
    print(f"Rebuilt the record tables from {count} entries.")
