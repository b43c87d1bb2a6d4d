"""Runs the dnf command many times, but starts Python and imports dnf only once.

Each line of standard input is JSON with "args" and "env". Each line of output has "status", "stdout" and "stderr".
"""

import gc
import json
import os
import runpy
import shutil
import signal
import sys
import tempfile
import traceback

import dnf.cli.main  # noqa: F401

TIME_LIMIT_SECONDS = 60
COMMAND = shutil.which("dnf")


def run_command(request):
    signal.alarm(TIME_LIMIT_SECONDS)
    os.environ.update(request["env"])
    sys.argv = [COMMAND, *request["args"]]
    try:
        runpy.run_path(COMMAND, run_name="__main__")
    except SystemExit as end:
        return end.code or 0
    except BaseException:
        traceback.print_exc()
        return 70
    return 0


def answer(request):
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        child = os.fork()
        if child == 0:
            os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
            os.dup2(out.fileno(), 1)
            os.dup2(err.fileno(), 2)
            status = run_command(request)
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        out.seek(0)
        err.seek(0)
        return {"status": status, "stdout": out.read().decode(), "stderr": err.read().decode()}


gc.disable()
for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
