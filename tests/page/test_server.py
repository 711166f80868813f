"""The server is for one user: whom it answers, what it takes, and how it starts and stops."""

import http.client
import os
import signal
import socket
import sys
import threading
import time
from urllib.parse import urlencode, urlsplit

import pytest
from page.served import PORT, Page, program_of, running
from runtime import shelf
from runtime.command import run, saved
from small import ROOT

import glassbr
import slopestability
from tracespec.runtime.command.page import serving
from tracespec.runtime.command.page.work import Abandoned, Work
from tracespec.runtime.files import limits
from tracespec.runtime.support.progress import Progress

GLASSBR = program_of(glassbr)


@pytest.fixture
def page():
    return Page(GLASSBR)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": f"localhost:{PORT}", "Origin": f"http://localhost:{PORT}"}, 200),
        ({"Host": f"site.test:{PORT}"}, 403),
        ({"Host": f"site.test:{PORT}", "Origin": f"http://site.test:{PORT}"}, 403),
        ({"Host": f"127.0.0.1.site.test:{PORT}"}, 403),
        ({"Host": "127.0.0.1"}, 403),
        ({"Origin": "http://site.test"}, 403),
        ({"Origin": f"http://127.0.0.1:{PORT + 1}"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(page, headers, status):
    query = {"program": f"glassbr {GLASSBR.fingerprint}"}
    assert page.client.get("/", headers=headers).status_code == status
    posted = page.client.post("/answer", data=page.texts, query_string=query, headers=headers)
    assert posted.status_code == status


def test_no_request_names_a_file(page):
    for route in ("/docs/../_program.py", "/docs/trace.json", "/docs/%2e%2e/data/SDF.json"):
        assert page.client.get(route).status_code == 404
    on_disk = page.open(str(ROOT / "data/glassbr/pane.toml"), "a = 2.25")
    assert 'value="2.25"' in on_disk.json["form"] and 'value="45"' not in on_disk.json["form"]
    assert "out of range" not in page.send("/answer", charts="no such folder").text


def test_uploads_have_the_commands_limits(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    monkeypatch.setattr(limits, "CASE_CHARACTERS", 500)
    page = Page(GLASSBR)
    assert page.open("p.csv", "a" * 1001).status_code == 413
    assert "more than 500 characters" in page.open("p.toml", "#" * 501).text
    assert "more than 500 characters" in page.send("/answer", {"a": " " * 501}).text


def test_a_users_text_stays_text(page):
    attack = '"><script>alert(1)</script>'
    case = f"a = '{attack}'\ng = '{attack}'\n[meta]\njob = '</textarea>{attack}'"
    form = page.open(f"{attack}.toml".replace("/", ""), case).json["form"]
    assert "<script" not in form and form.count("alert(1)") >= 4
    reply = page.answer({"a": attack})
    assert "<script" not in reply["summary"] and "alert(1)" in reply["summary"]
    refusal = page.open("p.toml", attack)
    assert refusal.mimetype == "text/plain" and refusal.headers["X-Content-Type-Options"]
    assert "script-src 'self';" in page.client.get("/").headers["Content-Security-Policy"]


def test_a_failure_of_the_model_is_a_sentence_and_the_server_goes_on(monkeypatch):
    page = Page(shelf.PROGRAM)
    with monkeypatch.context() as patch:
        patch.setattr(shelf, "lookup", None)
        failed = page.send("/answer")
    assert failed.status_code == 500 and failed.text.startswith("The program failed")
    assert page.answer()["faults"] == []


def test_work_tells_its_progress_and_ends_when_it_is_given_up():
    work, left = Work(), threading.Event()
    with pytest.raises(Abandoned), work.turn(left.is_set), Progress("Searching") as outer:
        outer(1, 4)
        with Progress("Solving") as inner:
            inner(1, 2)
            assert work.progress == ("Searching", 0.25)
            left.set()
            inner(2, 2)
    assert work.progress is None
    with work.turn(lambda: False):
        pass


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["--port", "8000", "a=1"], "go with --serve"),
        (["--serve", "--port", "70000"], "Give 1 to 65535"),
        (["--serve", "--json"], "--json does not go with --serve"),
        (["--serve", "--find", "t"], "--find does not go with --serve"),
        (["--serve", "colour=blue"], "colour is not an input"),
        (["--serve", "--charts", "no such folder"], "no such folder"),
        (["--serve", ROOT / "data/glassbr/panes.csv"], "drop the file on the page"),
    ],
)
def test_a_wrong_call_starts_no_server(words, reason):
    ran = run(*words, "--no-browser", program=GLASSBR)
    assert ran.status == 2 and reason in ran.err and ran.out == ""


def test_a_missing_server_is_named_with_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "waitress", None)
    ran = run("--serve", program=GLASSBR)
    assert ran.status == 2 and ran.err.strip().endswith("waitress")


def test_a_taken_port_is_said_to_be_so():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        ran = run("--serve", "--no-browser", "--port", port, program=GLASSBR)
    assert ran.status == 2 and f"Port {port} is taken" in ran.err


def test_it_listens_on_the_loopback_address_only():
    with serving._listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_the_form_starts_with_the_file_and_the_command_line(tmp_path, monkeypatch):
    forms = []
    monkeypatch.setattr(serving, "serve", lambda program, options, form: forms.append(form))
    file = saved(tmp_path, "pane.toml", 'a = "60 in"\nw = 10')
    assert run(file, "w=20", "--serve", "--meta", "job=7", program=GLASSBR).status == 0
    texts = forms[0].texts
    assert [texts[name] for name in ("a", "w", "b", "title-job")] == [
        ["60 in"],
        ["20"],
        [""],
        ["7"],
    ]


def wait_for_progress(connection, status):
    for _ in range(2000):
        connection.request("GET", "/progress")
        response = connection.getresponse()
        body = response.read()
        if response.status == status:
            return body
        time.sleep(0.01)
    raise AssertionError(f"/progress never had the status {status}")


@pytest.mark.skipif(os.name == "nt", reason="only a console can send ctrl-C there")
def test_a_search_ends_when_its_browser_leaves_and_on_ctrl_c():
    page = Page(program_of(slopestability))
    route = "/open?" + urlencode({"program": f"slopestability {page.program.fingerprint}"})
    layers = "[{top=[[0,5],[5,5],[15,10],[25,10]],cohesion=%d,friction_angle=10,unit_weight=18}]"
    hours_of_work = "layers\n" + "".join(f'"{layers % row}"\n' for row in range(5, 2000))

    with running("-m", "slopestability") as (process, address):
        watching = http.client.HTTPConnection(urlsplit(address).netloc)
        asking = http.client.HTTPConnection(urlsplit(address).netloc)
        asking.request("POST", f"{route}&name=slopes.csv", hours_of_work)
        assert b"Solving slopes.csv" in wait_for_progress(watching, 200)
        asking.close()
        wait_for_progress(watching, 204)

        asking.request("POST", f"{route}&name=slopes.csv", hours_of_work)
        wait_for_progress(watching, 200)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 0
        assert process.stderr.read() == ""
