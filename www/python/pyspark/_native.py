"""Under CPython, the engine is a child process that answers one line for each line it reads."""

import atexit
import os
import subprocess
import sys

from pyspark.errors import PySparkRuntimeError


class NativeEngine:
    def __init__(self) -> None:
        binary = os.environ.get("ETINCELLE_NATIVE")
        if not binary:
            raise PySparkRuntimeError("Outside the browser, set ETINCELLE_NATIVE to the path of etincelle-native.")
        environment = {**os.environ, "ETINCELLE_PYTHON": sys.executable, "PYTHONPATH": os.pathsep.join(sys.path)}
        # In a session of its own, so that Ctrl-C interrupts Python and leaves the tables alone.
        self._process = subprocess.Popen(
            [binary], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
        )
        self._unread = 0
        atexit.register(self._process.kill)

    def call(self, request: str) -> str:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests is not None and replies is not None
        requests.write(request.encode() + b"\n")
        requests.flush()
        self._unread += 1
        reply = b""
        # An interrupted call leaves its reply in the pipe.
        while self._unread:
            reply = replies.readline()
            self._unread -= 1
        if not reply:
            raise PySparkRuntimeError(f"The engine ended with status {self._process.wait()}.")
        return reply.decode()
