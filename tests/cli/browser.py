"""Headless Chromium, driven over a pipe by the DevTools protocol, and cut off from the network.

It reaches only 127.0.0.1, where the tests start their own servers."""

import base64
import fcntl
import json
import os
import select
import subprocess
import time

import pytest

PATIENCE = 120  # Seconds.
LOCAL = "http://127.0.0.1:"

FLAGS = [
    "--headless",
    "--no-sandbox",  # CI runs as root, where Chromium's sandbox cannot start.
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--no-first-run",
    "--hide-scrollbars",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-proxy-server",
    "--remote-debugging-pipe",
]
# One grey pixel, which stands in for every image that a page asks the network for.
PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg=="
)


class Browser:
    def __init__(self, profile):
        commands, self.to_browser = os.pipe()
        self.from_browser, replies = os.pipe()

        def use_pipes():
            # Chromium reads descriptor 3 and writes 4, either of which may be in use.
            copies = [fcntl.fcntl(end, fcntl.F_DUPFD, 5) for end in (commands, replies)]
            os.dup2(copies[0], 3)
            os.dup2(copies[1], 4)

        self.process = subprocess.Popen(
            ["chromium", *FLAGS, f"--user-data-dir={profile}", "about:blank"],
            preexec_fn=use_pipes,
            close_fds=False,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        os.close(commands)
        os.close(replies)
        self.unread = b""
        self.count = 0
        self.session = None
        self.errors, self.requests, self.loaded = [], [], False
        self.referrers = set()
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)[
            "sessionId"
        ]
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Fetch.enable", patterns=[{"urlPattern": "https:*"}])

    def close(self):
        self.session = None
        self.send("Browser.close")
        try:
            self.process.wait(20)
        finally:
            self.process.kill()
            os.close(self.to_browser)
            os.close(self.from_browser)

    def send(self, method, **params):
        self.count += 1
        message = {"id": self.count, "method": method, "params": params}
        if self.session:
            message["sessionId"] = self.session
        os.write(self.to_browser, json.dumps(message).encode() + b"\0")
        return self.count

    def receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.from_browser], [], [], PATIENCE)[0], "Chromium is silent"
            more = os.read(self.from_browser, 1 << 20)
            assert more, "Chromium has ended"
            self.unread += more
        text, _, self.unread = self.unread.partition(b"\0")
        message = json.loads(text)
        self.observe(message.get("method"), message.get("params"))
        return message

    def observe(self, event, details):
        if event == "Page.loadEventFired":
            self.loaded = True
        elif event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            self.errors.append(details)
        elif event == "Network.requestWillBeSent" and details["type"] != "Document":
            if not details["request"]["url"].startswith(("data:", "blob:", LOCAL)):
                self.requests.append(details["request"]["url"])
        elif event == "Fetch.requestPaused":
            request = details["requestId"]
            self.referrers.add(details["request"]["headers"].get("Referer"))
            self.send("Fetch.fulfillRequest", requestId=request, responseCode=200, body=PIXEL)

    def call(self, method, **params):
        number = self.send(method, **params)
        while (message := self.receive()).get("id") != number:
            pass
        assert "error" not in message, message
        return message["result"]

    def open(self, place, width=1280, height=800, ratio=1):
        size = {"width": width, "height": height, "deviceScaleFactor": ratio}
        self.call("Emulation.setDeviceMetricsOverride", mobile=width < 500, **size)
        self.errors, self.requests, self.loaded = [], [], False
        self.referrers.clear()
        self.call("Page.navigate", url=place if isinstance(place, str) else place.as_uri())
        while not self.loaded:
            self.receive()
        self.settle()

    def value(self, expression):
        reply = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in reply, reply
        return reply["result"].get("value")

    def settle(self):
        self.value("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")

    def until(self, condition):
        """Waits for an expression to become true."""
        deadline = time.monotonic() + PATIENCE
        while not self.value(f"Boolean({condition})"):
            assert time.monotonic() < deadline, condition
            self.settle()

    def texts(self, selector):
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.value(f"{found}.map(one => one.textContent)")

    def mouse(self, kind, x, y, **more):
        self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, **more)

    def hover(self, x, y):
        self.mouse("mouseMoved", x, y)
        self.settle()

    def click_at(self, x, y):
        self.mouse("mouseMoved", x, y)
        for kind in ("mousePressed", "mouseReleased"):
            self.mouse(kind, x, y, button="left", clickCount=1)
        self.settle()

    def click(self, selector):
        box = self.value(
            f"""{{const one = document.querySelector({json.dumps(selector)});
            one.scrollIntoView({{block: "nearest"}});
            one.getBoundingClientRect().toJSON()}}"""
        )
        self.click_at(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def screenshot(self):
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])


@pytest.fixture(scope="session")
def chromium(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()
