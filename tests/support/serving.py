"""`tablegen serve` in a process of its own, and requests to it."""

import http.client
import json
import os
import re
import subprocess
import sys
import time
from contextlib import closing
from types import SimpleNamespace

from werkzeug.datastructures import MultiDict
from werkzeug.test import encode_multipart

from tests.support.tables import ROOT

COMMAND = [sys.executable, "-m", "tablegen", "serve", "--no-browser", "--port"]


class Server:
    """`scratch` stands for the machine's temporary folder."""

    def __init__(self, scratch):
        self.scratch = scratch
        self.process = subprocess.Popen(
            [*COMMAND, "0"],
            cwd=ROOT,
            env=os.environ | {"TMPDIR": str(scratch)},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        line = self.process.stdout.readline()
        self.url, self.port = re.search(r"(http://127\.0\.0\.1:(\d+))/", line).groups()

    def ask(self, path, form=None, headers=None, method=None):
        headers, body = dict(headers or {}), None
        if form is not None:
            boundary, body = encode_multipart(MultiDict(form))
            headers["Content-Type"] = f"multipart/form-data; boundary={boundary}"
        with closing(http.client.HTTPConnection("127.0.0.1", int(self.port))) as connection:
            connection.request(method or ("GET" if form is None else "POST"), path, body, headers)
            answer = connection.getresponse()
            text = answer.read().decode(errors="replace")
        data = json.loads(text) if answer.headers.get_content_type() == "application/json" else None
        return SimpleNamespace(status=answer.status, headers=answer.headers, text=text, data=data)

    def run(self, path, form):
        """The last status of the job, with its address; or the refusal to start one."""
        started = self.ask(path, form).data
        while "job" in started and (status := self.ask(started["job"]).data)["state"] == "running":
            time.sleep(0.03)
        return started | status if "job" in started else started

    def stop(self, signal):
        """What it wrote to standard error, once it and its workers have ended."""
        self.process.send_signal(signal)
        return self.process.communicate(timeout=60)[1]
