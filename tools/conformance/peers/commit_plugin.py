#!/usr/bin/env python3
"""A commit plugin that shares no code with solvkit. It appends each message, as JSON, to the file `heard` of the root."""

import json
import os
import sys


def frames():
    pending = b""
    while chunk := sys.stdin.buffer.read1():
        *complete, pending = (pending + chunk).split(b"\0")
        yield from complete


for frame in frames():
    head, body = frame.decode().split("\n\n", 1)
    command = head.split("\n")[0]
    with open(os.path.join(os.environ["SOLVKIT_ROOT"], "heard"), "a") as log:
        print(json.dumps({"command": command, "body": json.loads(body or "{}")}), file=log)
    sys.stdout.buffer.write(b"ACK\n\n\0")
    sys.stdout.buffer.flush()
    if command == "_DISCONNECT":
        break
