"""Runs the examples in the README and the guides, each page in one empty folder.

A fenced block with `title="NAME"` is saved under that name, a `python` block is run, and so is each
`$ covers ...` line of a `console` block. Its output must be what follows, with `...` for any text.
"""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [
    p for p in PAGES if re.search("```(console|python)", p.read_text(encoding="utf-8"))
]


def comparable(text):
    """Rounding errors, library versions and so line breaks differ between machines."""
    return " ".join(re.sub(r"\d\.\d+e-\d+|(?<=networkx )\d[\d.]+", "#", text).split())


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run_and_print_what_is_shown(page, cli):
    variables, ran = {}, 0
    for language, title, body in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(body, encoding="utf-8")
        elif language == "python":
            exec(compile(body, str(page), "exec"), variables)
            ran += 1
        elif language == "console":
            for example in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                command, _, shown = example.partition("\n")
                program, *arguments = shlex.split(command, comments=True)
                assert program == "covers"
                assert arguments[0] != "scrape", "an example that is run must not need a network"
                cli("--version")  # Clears what Python blocks printed.
                run = cli(*arguments)
                assert run.code == 0, run.err
                pattern = ".*".join(re.escape(comparable(part)) for part in shown.split("..."))
                assert not shown or re.fullmatch(pattern, comparable(run.out)), run.out
                ran += 1
    assert ran


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_pages_are_listed(page):
    for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists()
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text(encoding="utf-8")
