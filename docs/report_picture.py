"""Remakes report.png. Run it from the repository's root, with ftflow and chromium on the PATH."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

COMMAND = (
    "ftflow sparsify examples/backbone.graphml -s Frankfurt --flow 2"
    " --length km --stretch 1.5 --cost km --json"
)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "report.html"
        subprocess.run([*COMMAND.split(), "--report", report], check=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1240, "height": 930})
        page.goto(report.as_uri())
        link = page.locator("#edge-table tr", has_text="Frankfurt").filter(has_text="Lyon")
        link.locator(".chip").click()
        page.locator("#flow-table .plain", has_text="Barcelona").click()
        page.locator("#details").get_by_text("Close").click()
        page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
        page.screenshot(path="docs/report.png", clip={"x": 0, "y": 0, "width": 1240, "height": 878})


if __name__ == "__main__":
    main()
