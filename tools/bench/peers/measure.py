"""measure.py OUTPUT PROGRAM ARGUMENT...: runs a program, and prints its status, wall time, processor time and peak memory as JSON.

Node.js cannot tell a child's peak memory, and its own cost of starting one would be added to both sides of a ratio.
"""

import json
import os
import sys
import time

output, *command = sys.argv[1:]
redirect = (os.POSIX_SPAWN_OPEN, 1, output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600)
start = time.perf_counter()
try:
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=[redirect])
except FileNotFoundError:
    sys.exit(f"{command[0]} is not installed")
_, status, usage = os.wait4(child, 0)
seconds = time.perf_counter() - start
cost = {"seconds": seconds, "processorSeconds": usage.ru_utime + usage.ru_stime, "peakBytes": usage.ru_maxrss * 1024}
print(json.dumps({"status": os.waitstatus_to_exitcode(status), **cost}))
