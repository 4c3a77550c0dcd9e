"""The manual's commands and Python examples run, and print the lines that it shows."""

import inspect
import re
import shlex
import shutil

import pytest
from click.testing import CliRunner

import tablegen
from tablegen.cli import main
from tablegen.tables.catalog import catalog
from tests.support.tables import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
LONG = ("getting-started.md", "publishing.md", "python.md", "scans.md")  # booklets and pictures


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[pytest.mark.long] * (page.name in LONG))
        for page in PAGES
        if blocks(page, "(?:console|python)")
    ],
    ids=lambda page: page.name,
)
def test_the_examples(page, tmp_path, monkeypatch):
    for folder in ("examples", "reference"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for example in "".join(blocks(page, "console")).replace("\\\n", "").split("$ tablegen")[1:]:
        command, *shown = example.splitlines()
        result = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False)
        assert result.exit_code in ((0, 1) if "verify" in command else (0,)), command
        assert [line for line in shown if line not in result.output] == [], command
    for code in blocks(page, "python"):
        exec(code, {})


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r'(?:\]\(|src=")([^)"#]+)', page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_map_of_formulas_has_no_gap():
    named = set(
        re.findall(r"`([\w-]+)`", (ROOT / "docs" / "formulas.md").read_text(encoding="utf-8"))
    )
    functions = {name for name, _ in inspect.getmembers(tablegen.formulas, inspect.isfunction)}
    commands = {*main.commands, "tablegen"}
    assert named - commands == functions | {table.name for table in catalog()}
