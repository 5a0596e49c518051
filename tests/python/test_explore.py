"""`explore` serves tables in memory until it is interrupted."""

import _thread
import http.client
import json
import signal
import webbrowser
from contextlib import closing
from urllib.parse import urlsplit

import pytest

import standoff

VILLAGES = [(0, 0), (100, 0), (50, 60)]


@pytest.mark.parametrize(
    ("keywords", "kind"), [({}, standoff.Reply), ({"rivals": [(0, 5)]}, standoff.Plan)]
)
def test_it_returns_the_answer_shown_last(keywords, kind, monkeypatch, capsys):
    visited = []

    def visit(url):
        try:
            address = urlsplit(url)
            with closing(http.client.HTTPConnection("127.0.0.1", address.port)) as link:
                state = {"rules": {}, "sites": [{"page": [99, 0]}]}
                link.request("POST", address.path + "update", json.dumps(state))
                visited.extend([url, json.load(link.getresponse())["score"]["headline"]])
        finally:
            _thread.interrupt_main()

    monkeypatch.setattr(webbrowser, "open", visit)
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        last = standoff.explore(VILLAGES, [50, 30, 20], 10, **keywords)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert visited == [capsys.readouterr().out.strip(), "You keep 30 (30%)"]
    assert (type(last), last.leader.weight) == (kind, 30)


def test_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="rivalz"):
        standoff.explore(VILLAGES, rivalz=[])
    with pytest.raises(ValueError, match="65535"):
        standoff.explore(VILLAGES, port=-1)
