import pytest
from bs4 import BeautifulSoup

import covers
from tests.conftest import ROOT
from tests.reporting import samples
from tests.support import as_csv, write


class Page:
    """A report as a reader without JavaScript has it."""

    def __init__(self, path):
        self.html = path.read_text(encoding="utf-8")
        self.soup = BeautifulSoup(self.html[: self.html.index("<script>")], "lxml")

    def texts(self, selector):
        return [" ".join(found.get_text().split()) for found in self.soup.select(selector)]

    def text(self, selector):
        return " ".join(self.texts(selector))

    def rows(self, selector):
        rows = self.soup.select(f"{selector} tbody tr")
        return [[cell.get_text().strip() for cell in row.select("th, td")] for row in rows]


@pytest.fixture
def report(cli, tmp_path):
    """Run `covers report` on rows, or on a path."""

    def make(source, *flags):
        if isinstance(source, list):
            source = write(tmp_path / "input.csv", as_csv(source)).name
        run = cli("report", *filter(None, [source]), *flags)
        assert run.code == 0, run.err
        page = Page(tmp_path / "reports" / "covers.html")
        page.err = run.err
        return page

    return make


@pytest.fixture(scope="session")
def report_file(tmp_path_factory, request):
    """The report of a named sample, made once."""
    folder = tmp_path_factory.mktemp("reports")

    def made(name):
        path = folder / f"{name}.html"
        if not path.exists():
            if name == "starter":
                source = ROOT / "data" / "starter"
            elif name.isupper():
                source = write(folder / f"{name}.csv", as_csv(getattr(samples, name)))
            else:
                source = request.getfixturevalue("shared") / "data" / "covers" / name
            covers.report(covers.build(source, exact_names=name == "AWKWARD"), path)
        return path

    return made


@pytest.fixture
def visit(browser, report_file):
    """Open a file, or a sample's report. A request, message or error fails the test."""
    contexts, faults = [], []

    def open_page(name, **settings):
        address = (report_file(name) if isinstance(name, str) else name).as_uri()
        size = {"width": 1400, "height": 900}
        contexts.append(browser.new_context(viewport=size, offline=True, **settings))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("request", lambda asked: asked.url == address or faults.append(asked.url))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("dialog", lambda alert: (faults.append(alert.message), alert.dismiss()))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
