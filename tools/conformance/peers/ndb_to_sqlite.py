"""Copies the headers of an ndb database into a sqlite one, for an rpm that was built without ndb."""

import sqlite3
import struct
import sys

with open(sys.argv[1], "rb") as file:
    ndb = file.read()
database = sqlite3.connect(sys.argv[2])
database.execute("CREATE TABLE Packages (hnum INTEGER PRIMARY KEY AUTOINCREMENT, blob BLOB NOT NULL)")
(slot_pages,) = struct.unpack_from("<I", ndb, 12)
for _, number, block, _ in struct.iter_unpack("<4I", ndb[32 : slot_pages * 4096]):
    if block != 0:
        (length,) = struct.unpack_from("<I", ndb, block * 16 + 12)
        database.execute("INSERT INTO Packages VALUES (?, ?)", (number, ndb[block * 16 + 16 :][:length]))
database.commit()
