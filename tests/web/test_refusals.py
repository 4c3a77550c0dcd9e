"""The page lets no one in."""

import io
import re
import signal
import stat
import subprocess

import pytest
from werkzeug.datastructures import FileStorage, MultiDict

from tablegen.web.app import create_app
from tablegen.web.forms import Form
from tablegen.web.jobs import Jobs
from tablegen.web.server import listen
from tablegen.web.tasks.publishing import Publication
from tests.support.serving import COMMAND, Server
from tests.support.tables import ROOT

SQUARES = "x,y\n" + "".join(f"{x},{x * x}\n" for x in range(11, 23))


def upload(content, name):
    return FileStorage(io.BytesIO(content.encode()), name)


def test_it_listens_on_the_loopback_address_only():
    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.org"},
        {"Host": "example.org:PORT"},
        {"Host": "localhost.example.org:PORT"},
        {"Host": "localhost:1"},
        {"Origin": "http://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(server, headers):
    headers = {name: text.replace("PORT", server.port) for name, text in headers.items()}
    for path, form in (("/", None), ("/static/page.js", None), ("/calculate", {"table": "x"})):
        assert server.ask(path, form, headers).status == 403


def test_its_own_names_and_a_link_to_it_are_answered(server):
    own = f"localhost:{server.port}"
    assert server.ask("/", headers={"Host": own, "Origin": f"http://{own}"}).status == 200
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert server.ask("/", headers=link).status == 200


@pytest.mark.parametrize(
    ("path", "field", "file"),
    [
        ("/calculate", "table", "orifice.toml"),
        ("/publish", "table", "orifice.toml"),
        ("/publish", "pipes", "polyethylene.csv"),
        ("/check", "file", "tubes.csv"),
    ],
)
def test_a_field_cannot_name_a_file(server, path, field, file):
    for name in (str(ROOT / "examples" / file), f"examples/{file}"):
        answer = server.ask(path, {field: name})
        assert (answer.status, answer.data["field"]) == (400, field)


def test_an_address_cannot_name_a_file(server):
    job = server.run("/check", {"file": upload(SQUARES, "squares.csv")})["job"]
    assert server.ask("/worksheet?table=examples/orifice.toml").status == 400
    assert server.ask("/drawing?table=examples/orifice.toml").status == 400
    for path in ("/static/../page.html", "/static/..%2Fpage.html", f"{job}/files/..", "/jobs/1"):
        assert server.ask(path).status == 404


def test_a_logo_a_pipe_list_or_a_booklet_in_words_is_not_passed_on(tmp_path):
    named = dict.fromkeys(("logo", "pipe_list", "booklet", "output"), "examples/glycol.toml")
    form = Form(MultiDict(named | {"title": "Mine"}), MultiDict())
    assert Publication.of(form, tmp_path).options == {"title": "Mine"}


def test_an_upload_s_name_leads_nowhere(server, tmp_path):
    for name in (f"{tmp_path}/out.csv", "../../out.csv", "..\\..\\out.csv"):
        outcome = server.run("/check", {"file": upload(SQUARES, name)})
        assert ">out.csv</h2>" in outcome["html"]
    assert list(tmp_path.iterdir()) == []
    assert {len(p.relative_to(server.scratch).parts) for p in server.scratch.rglob("out.csv")} == {
        3
    }
    assert server.run("/check", {"file": upload(SQUARES, "-")})["state"] == "done"


def test_an_upload_s_content_cannot_name_a_file(server, write):
    secret = write(SQUARES)
    latex = rf"\begin{{tabular}}{{rr}}\input{{{secret}}}\end{{tabular}}"
    assert "no table" in server.run("/check", {"file": upload(latex, "in.tex")})["error"]

    choices = upload(f'format_version = 1\ntable = ["{secret}"]\n', "booklet.toml")
    outcome = server.run("/check", {"file": upload(SQUARES, "booklet.csv"), "booklet": choices})
    assert (outcome["state"], outcome["warnings"]) == ("done", [])

    svg = f'<svg xmlns="http://www.w3.org/2000/svg"><image href="{secret}"/></svg>'
    outcome = server.run("/publish", {"table": "manning-n", "logo": upload(svg, "logo.svg")})
    assert outcome["field"] == "logo"
    assert outcome["error"].startswith("logo.svg draws on another file")


def test_an_upload_has_a_stated_limit(server, tmp_path):
    assert "of up to 100 MB" in server.ask("/").text
    client = create_app(Jobs(tmp_path), 80).test_client()
    claimed = {"CONTENT_LENGTH": "100000001", "CONTENT_TYPE": "multipart/form-data; boundary=x"}
    answer = client.post("/check", environ_overrides=claimed)
    assert answer.status_code == 413
    assert answer.json["error"] == "this is larger than the page's limit of 100 MB"


def test_the_policy_allows_no_inline_script_and_no_other_site(server):
    answer = server.ask("/")
    rules = dict(r.split(" ", 1) for r in answer.headers["Content-Security-Policy"].split("; "))
    assert (rules["default-src"], rules["script-src"]) == ("'none'", "'self'")
    assert set(rules.values()) == {"'none'", "'self'"}
    assert not re.search(r"<script(?![^>]* src=)|<style| style=| on\w+=|https?:", answer.text)


def test_a_user_s_html_comes_back_only_as_a_download(server):
    rows = "".join(f"<tr><td>{x}<td>{x * x}" for x in range(11, 23))
    job = server.run("/check", {"file": upload(f"<table>{rows}</table>", "mine.html")})["job"]
    answer = server.ask(server.run(f"{job}/copy", {})["download"])
    assert answer.headers["Content-Disposition"] == "attachment; filename=mine-corrected.html"
    assert answer.headers["Content-Type"] == "application/octet-stream"


def test_a_port_in_use_is_a_clear_error(server):
    second = subprocess.run([*COMMAND, server.port], cwd=ROOT, capture_output=True, text=True)
    assert second.returncode == 2
    assert second.stderr == f"Error: port {server.port} is in use; choose another with --port\n"


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=lambda stop: stop.name)
def test_uploads_are_private_and_go_when_it_stops(tmp_path, stop):
    own = Server(tmp_path)
    try:
        own.ask("/check", {"file": upload(SQUARES, "squares.csv")})
        (folder,) = tmp_path.iterdir()
        assert stat.S_IMODE(folder.stat().st_mode) == 0o700
        assert [file.read_text() for file in folder.rglob("squares.csv")] == [SQUARES]
    finally:
        errors = own.stop(stop)
    assert (errors, own.process.returncode, list(tmp_path.iterdir())) == ("", 0, [])
