"""Opens reports in Chromium, from PATH. FTFLOW_BIN names the binary."""

import json
import os
import shutil
import subprocess

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def ftflow(tmp_path):
    """Runs the command in a scratch folder, and gives its JSON, or its error if it must fail."""
    if "FTFLOW_BIN" not in os.environ:
        pytest.skip("FTFLOW_BIN is not set")
    binary = os.path.abspath(os.environ["FTFLOW_BIN"])

    def run(*args, status=0):
        command = [binary, *map(str, args), "--json"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stderr if status else json.loads(done.stdout)

    return run


@pytest.fixture
def report(ftflow, browser, tmp_path):
    """Writes a result to kept.csv and opens the report, which must raise and request nothing."""
    page = browser.new_page(viewport={"width": 1440, "height": 960})
    page.set_default_timeout(20_000)
    address = (tmp_path / "report.html").as_uri()
    trouble = []
    page.on("pageerror", trouble.append)
    page.on("console", trouble.append)
    page.on("dialog", trouble.append)
    page.on("request", lambda request: request.url == address or trouble.append(request))

    def make(*args, kept="kept.csv", command="sparsify"):
        result = ftflow(command, *args, "-o", kept, "--report", "report.html")
        page.goto(address)
        return Report(page, result)

    yield make
    page.close()
    assert trouble == []


class Report:
    """The page as a reader meets it. Nodes and edges are positions among the drawn ones."""

    def __init__(self, page, result):
        self.page = page
        self.result = result

    def text(self, selector):
        return self.page.inner_text(selector).replace("\u200e", "")

    def rows(self):
        """The cells of the table of nodes."""
        return self.page.eval_on_selector_all(
            "#flow-table tbody tr", "rows => rows.map(r => [...r.cells].map(c => c.textContent))"
        )

    def flows(self):
        """By name: the flows shown for the whole and the kept network."""
        return {
            name: (int(whole.replace(",", "")), int(kept.replace(",", "")))
            for name, whole, kept, *_ in self.rows()
            if whole[0].isdigit()
        }

    def middle(self, edge):
        """Where on the screen the middle of an edge is."""
        self.page.locator("#map").scroll_into_view_if_needed()
        return self.page.eval_on_selector(
            f'#map [data-edge="{edge}"] .line',
            """line => {
                const point = line.getPointAtLength(line.getTotalLength() / 2);
                const { x, y } = point.matrixTransform(line.getScreenCTM());
                return [x, y];
            }""",
        )

    def click_edge(self, edge):
        self.page.mouse.click(*self.middle(edge))

    def click_node(self, name):
        self.page.locator("#map").scroll_into_view_if_needed()
        at = self.page.locator("#map .name").all_text_contents().index(name)
        box = self.page.locator(f'#map [data-node="{at}"] .mark').bounding_box()
        self.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def fail_edge(self, edge):
        self.page.locator(f'#edge-table [data-edge="{edge}"] .chip').press("Enter")

    def open_edge(self, edge):
        self.page.locator(f'#edge-table [data-edge="{edge}"] .plain').press("Enter")

    def edges(self, kind):
        found = self.page.locator(f"#map .edge.{kind}")
        return sorted(found.evaluate_all("all => all.map(edge => +edge.dataset.edge)"))
