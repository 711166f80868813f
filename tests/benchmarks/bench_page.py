"""How soon the page's server answers a changed pane, beside its emptiest reply."""

import http.client
import json
import re
import statistics
import subprocess
import sys
import time
from urllib.parse import urlencode, urlsplit

from harness import at_most, seconds

import glazing

ROUNDS = 500
PANE = {"b": "1.2", "g": "AN", "t": "6", "w": "42", "TNT": "1", "P_btol": "0.008"}
PANE |= {"SD_x": "45", "SD_y": "0", "SD_z": "0"}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def median_seconds(name):
    """Those of the two replies, which take turns on one connection to the running command."""
    command = [sys.executable, "-m", name, "--serve", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            connection = http.client.HTTPConnection(
                urlsplit(server.stdout.readline().strip()).netloc
            )

            def timed(*request):
                start = time.perf_counter()
                connection.request(*request)
                body = connection.getresponse().read()
                return time.perf_counter() - start, body

            identity = re.search(r'data-program="([^"]+)"', timed("GET", "/")[1].decode())[1]
            route = f"/answer?{urlencode({'program': identity})}"
            empty, changed = [], []
            for step in range(ROUNDS):  # no pane comes twice, so no answer is one that was kept
                form = urlencode(PANE | {"a": f"{55 + step / 100:g} in"}).encode()
                taken, body = timed("GET", "/progress")
                assert body == b""
                empty.append(taken)
                taken, body = timed("POST", route, form, FORM)
                assert "utilisation" in json.loads(body)["details"]
                changed.append(taken)
        finally:
            server.kill()
    return statistics.median(changed), statistics.median(empty)


def run():
    changed, empty = median_seconds("glassbr")
    detail = f"({changed * 1e3:.2f} and {empty * 1e3:.2f} ms)"
    yield at_most("a changed pane / the emptiest reply", changed / empty, 5, detail=detail)

    # One `solve` of glazing takes about 5 emptiest replies, so what the page adds is measured.
    changed, empty = median_seconds("glazing")
    (alone,) = seconds(lambda: glazing.solve(a="55 in", **PANE).notes, number=50)
    detail = f"({changed * 1e3:.2f} ms, {changed / empty:.1f} emptiest replies)"
    yield at_most("the same for glazing / its solve and notes", changed / alone, 3, detail=detail)
