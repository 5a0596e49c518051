"""The map to play on: `explore`."""

import inspect
import threading
import webbrowser
from typing import Any

from ._base import Result
from ._commands import Distance
from ._plan import Plan, add_plan_keywords, plan
from ._request import Request
from ._results import Reply, Solution

_KINDS: dict[str, type[Plan | Reply | Solution]] = {
    "plan": Plan,
    "respond": Reply,
    "solve": Solution,
}


def explore(
    points: Any,
    weights: Any = None,
    min_distance: Distance = 0,
    *,
    port: int = 0,
    no_browser: bool = False,
    **keywords: Any,
) -> Plan | Reply | Solution:
    """Move your sites on a map in the browser, and watch the rival answer.

    This prints the page's address, and serves it until you press Ctrl-C or interrupt the notebook.
    Only this machine can open the page.

    Parameters
    ----------
    points, weights, min_distance, **keywords
        As for `plan`.
    port : int
        The port of 127.0.0.1 to listen on. By default, any free one.
    no_browser : bool
        Only print the address, and open no browser.

    Returns
    -------
    Plan, Reply or Solution
        The answer that was shown last. For one site against one in an empty market, it is that
        of `respond` or `solve`.

    Examples
    --------
    >>> last = standoff.explore("demo/poland.csv", min_distance="20km")  # doctest: +SKIP
    """
    of_plan = {
        key: keywords.pop(key) for key in inspect.getfullargspec(plan).kwonlyargs & keywords.keys()
    }
    request = Request("explore", points, weights, keywords)
    add_plan_keywords(request, {"min_distance": min_distance or None, **of_plan})
    request.arguments["port"] = [str(port)]
    if no_browser:
        request.arguments["no-browser"] = []
    last = request.run("explore", Result)
    return _KINDS[str(last.question)](last._answer, last._origin)


def announce(url: str, no_browser: bool) -> None:
    """The extension calls this once the page can be opened."""
    print(url, flush=True)
    if not no_browser:
        # Some browsers return only when they are closed.
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
