"""A QuickFIX initiator with every validation on: `strict_gateway.py VERSION DICTIONARY PORT FOLDER`.

It accepts whatever QuickFIX accepts, and prints each application message's number. It ends at Logout.
"""

import os
import sys
import threading
from pathlib import Path

import quickfix

SETTINGS = """
[DEFAULT]
ConnectionType=initiator
SocketConnectHost=127.0.0.1
SocketConnectPort={port}
StartTime=00:00:00
EndTime=00:00:00
NonStopSession=Y
HeartBtInt=30
UseDataDictionary=Y
DataDictionary={dictionary}
ValidateLengthAndChecksum=Y
ValidateFieldsOutOfOrder=Y
ValidateFieldsHaveValues=Y
ValidateUserDefinedFields=Y
AllowUnknownMsgFields=N
CheckCompID=Y
CheckLatency=Y
[SESSION]
BeginString=FIX.{version}
SenderCompID=CBOE
TargetCompID=HUB
"""
done = threading.Event()


class Gateway(quickfix.Application):
    def onCreate(self, session_id):
        pass

    def onLogon(self, session_id):
        pass

    def onLogout(self, session_id):
        done.set()

    def toAdmin(self, message, session_id):
        if message.getHeader().getField(35) == "A":
            message.setField(554, "sesame")

    def fromAdmin(self, message, session_id):
        pass

    def toApp(self, message, session_id):
        pass

    def fromApp(self, message, session_id):
        print(message.getHeader().getField(34), flush=True)


if __name__ == "__main__":
    version, dictionary, port, folder = sys.argv[1:]
    path = Path(folder) / "gateway.cfg"
    path.write_text(SETTINGS.format(version=version, dictionary=dictionary, port=port))
    gateway, store, settings = Gateway(), quickfix.MemoryStoreFactory(), quickfix.SessionSettings(str(path))
    initiator = quickfix.SocketInitiator(gateway, store, settings)
    initiator.start()
    os._exit(0 if done.wait(120) else 1)
