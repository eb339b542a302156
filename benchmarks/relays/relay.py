"""The Python baselines: QuickFIX passes each message to the other session, and applies no rules.

relay.py SETTINGS [DATABASE]     with a database, it first commits each message to SQLite
"""

import signal
import sqlite3
import sys

import quickfix


class Relay(quickfix.Application):
    def __init__(self, database):
        super().__init__()
        self.sessions = []
        self.database = database and sqlite3.connect(database, isolation_level=None, check_same_thread=False)
        if self.database:
            self.database.executescript(
                "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE messages (message TEXT)"
            )

    def onCreate(self, session):
        self.sessions.append(quickfix.SessionID("FIX.4.4", "LINKAGE", session.getTargetCompID().getValue()))

    def fromApp(self, message, session):
        if self.database:
            self.database.execute("INSERT INTO messages VALUES (?)", (message.toString(),))
        from_first = message.getHeader().getField(49) == "G0"
        quickfix.Session.sendToTarget(message, self.sessions[from_first])

    def ignore(self, *_):
        pass

    onLogon = onLogout = toAdmin = toApp = fromAdmin = ignore


if __name__ == "__main__":
    settings = quickfix.SessionSettings(sys.argv[1])
    relay, stores = Relay(sys.argv[2] if sys.argv[2:] else None), quickfix.FileStoreFactory(settings)
    acceptor = quickfix.SocketAcceptor(relay, stores, settings)
    acceptor.start()
    signal.pause()
