"""PHLX on QuickFIX, with two addresses for the hub: `quickfix_filler.py DICTIONARY PORT PORT FOLDER SERIES`.

It quotes at each Logon and fills every order. It ends when its standard input closes.
"""

import os
import sys
from pathlib import Path

import quickfix

SETTINGS = """
[DEFAULT]
ConnectionType=initiator
SocketConnectHost=127.0.0.1
SocketConnectPort={}
SocketConnectHost1=127.0.0.1
SocketConnectPort1={}
ReconnectInterval=1
StartTime=00:00:00
EndTime=00:00:00
NonStopSession=Y
HeartBtInt=1
LogonTimeout=2
DataDictionary={}
[SESSION]
BeginString=FIX.4.4
SenderCompID=PHLX
TargetCompID=LINKAGE
"""


def send(session_id, type, fields):
    message = quickfix.Message()
    message.getHeader().setField(35, type)
    for tag, value in fields.items():
        message.setField(tag, str(value))
    quickfix.Session.sendToTarget(message, session_id)


class Filler(quickfix.Application):
    def onCreate(self, session_id):
        pass

    def onLogon(self, session_id):
        send(session_id, "f", {55: "XYZ", 326: 17})
        send(session_id, "S", {117: "Q", 55: series, 132: "4.00", 133: "4.20", 134: 50, 135: 50})

    def onLogout(self, session_id):
        pass

    def toAdmin(self, message, session_id):
        if message.getHeader().getField(35) == "A":
            message.setField(554, "for-test-beds")

    def fromAdmin(self, message, session_id):
        pass

    def toApp(self, message, session_id):
        pass

    def fromApp(self, message, session_id):
        if message.getHeader().getField(35) == "D":
            id, size, price = (message.getField(tag) for tag in (11, 38, 44))
            echoed = {tag: message.getField(tag) for tag in (1, 11, 38, 54)}
            filled = {150: "F", 39: 2, 55: series, 32: size, 31: price, 151: 0, 14: size, 6: price}
            send(session_id, "8", {37: id, 17: id} | echoed | filled)


if __name__ == "__main__":
    dictionary, first_port, second_port, folder, series = sys.argv[1:]
    path = Path(folder) / "filler.cfg"
    path.write_text(SETTINGS.format(first_port, second_port, dictionary))
    filler, store, settings = Filler(), quickfix.MemoryStoreFactory(), quickfix.SessionSettings(str(path))
    initiator = quickfix.SocketInitiator(filler, store, settings)
    initiator.start()
    sys.stdin.read()
    os._exit(0)
