import json
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

# The page writes its measures of each frame into its own title, where the test reads them.
MEASURE = """<body><script>
const seen = {};
function measure(frame) {
  const page = frame.contentDocument, all = (selector) => [...page.querySelectorAll(selector)];
  seen[frame.width] = {
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    claims: all("#claims tr.claim").length,
    images: all("img").map((image) => image.naturalWidth > 0),
    dead_links: all("a[href^='#']").filter((a) => !page.getElementById(a.hash.slice(1))).length,
    menu: getComputedStyle(page.querySelector("nav")).position,
    top: page.querySelector("main").innerText.slice(0, 600),
  };
  document.title = JSON.stringify(seen);
}
</script>"""
FRAME = '<iframe src="report.html" width="{width}" height="800" onload="measure(this)"></iframe>'
BROWSER_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--allow-file-access-from-files",
    "--dump-dom",
]
WIDTHS = [360, 1280]


@pytest.fixture(scope="module")
def seen_at_width(built, tmp_path_factory):
    """What a browser measures of the report, copied to a folder by itself, at each width."""
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if not browser:
        pytest.skip("needs chromium")
    folder = tmp_path_factory.mktemp("report")
    shutil.copy(built.results / "report.html", folder)
    frames = [FRAME.format(width=width) for width in WIDTHS]
    (folder / "frames.html").write_text(MEASURE + "".join(frames))
    command = [browser, *BROWSER_FLAGS, f"--user-data-dir={folder / 'profile'}"]
    if os.geteuid() == 0:
        command.append("--no-sandbox")  # Chromium refuses to run as root otherwise
    command.append((folder / "frames.html").as_uri())
    page = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    return json.loads(re.search("<title>(?P<title>.*)</title>", page)["title"])


@pytest.mark.parametrize("width", WIDTHS)
def test_the_report_alone_fits_a_browser(built, seen_at_width, width):
    seen = seen_at_width[str(width)]
    assert (seen["overflow"], seen["dead_links"], seen["menu"]) == (0, 0, "sticky")
    assert seen["claims"] == len(pd.read_csv(built.results / "claims.csv"))
    assert seen["images"] == [True] * len(list(built.results.rglob("*.png")))
    assert "./run download" in seen["top"]


def test_pages_ask_for_nothing_from_the_web(built):
    request = re.compile(r"""(src=|<link[^>]*href=|import\()["']https?:""")
    for path in built.results.rglob("*.html"):
        assert not request.search(path.read_text()), path
