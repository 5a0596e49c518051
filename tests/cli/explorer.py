"""A running `standoff explore` on 127.0.0.1, and requests to it."""

import http.client
import json
import random
import signal
import subprocess
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import pytest

# Two villages on a road, and one beside it.
VILLAGES = "name,x,y,people\nWest,0,0,50\nEast,100,0,30\nNorth,50,60,20\n"
# No search proves this within a test, so it is still running when it is stopped.
HARD = ["crowd.csv", "--sites", "crowd.csv", "--open", 15, "--rival-opens", 15]


def crowd(standoff):
    spread = random.Random(1).uniform
    rows = (f"{spread(0, 1000):.0f},{spread(0, 1000):.0f}\n" for _ in range(400))
    standoff.file("crowd.csv", "x,y\n" + "".join(rows))


class Explorer:
    def __init__(self, standoff, arguments, **options):
        self.process = subprocess.Popen(
            [standoff.path, "explore", *map(str, arguments)],
            cwd=standoff.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )
        self.url = self.process.stdout.readline().strip()
        assert self.url, self.process.stderr.read()
        self.port, self.root = urlsplit(self.url).port, urlsplit(self.url).path

    def request(self, path, body=None, headers=None):
        """The status and the body. A request with a body is a POST."""
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            link.request("GET" if body is None else "POST", path, body, headers or {})
            reply = link.getresponse()
            return reply.status, reply.read()
        finally:
            link.close()

    def post(self, name, *sites, **more):
        state = {"rules": {}, "sites": [{"page": site} for site in sites], **more}
        return self.request(self.root + name, json.dumps(state))

    def update(self, *sites, **more):
        status, body = self.post("update", *sites, **more)
        assert status == 200, body
        return json.loads(body)

    def interrupt(self):
        """Presses Ctrl-C, and gives the exit status and the rest of standard output."""
        self.process.send_signal(signal.SIGINT)
        rest = self.process.communicate(timeout=120)[0]
        return self.process.returncode, rest

    def close(self):
        with self.process:
            self.process.kill()


@pytest.fixture
def explore(standoff):
    """Starts servers, which end with the test."""
    with ExitStack() as servers:

        def start(*arguments, browser=False, **options):
            words = arguments if browser else [*arguments, "--no-browser"]
            return servers.enter_context(closing(Explorer(standoff, words, **options)))

        yield start
