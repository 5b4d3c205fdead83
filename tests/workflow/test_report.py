import json
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest

MEASURE = """<body><script>
function measure(frame) {
  const page = frame.contentDocument, all = (selector) => [...page.querySelectorAll(selector)];
  document.title = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    claims: all("#claims tr.claim").length,
    images: all("img").map((image) => image.naturalWidth > 0),
    dead: all("a[href^='#']").filter((link) => !page.getElementById(link.hash.slice(1))).length,
    stays: getComputedStyle(page.querySelector("nav")).position,
    top: page.querySelector("main").innerText.slice(0, 600),
  });
}
</script><iframe src="report.html" width="%d" height="800" onload="measure(this)"></iframe>"""


@pytest.mark.parametrize("width", [360, 1280])
def test_the_report_alone_fits_a_browser(built, tmp_path, width):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if not browser:
        pytest.skip("needs chromium")
    shutil.copy(built.results / "report.html", tmp_path)
    (tmp_path / "frame.html").write_text(MEASURE % width)
    flags = (
        "headless disable-gpu no-first-run disable-background-networking disable-component-update"
    )
    flags += " disable-sync allow-file-access-from-files dump-dom" + " no-sandbox" * (
        os.geteuid() == 0
    )
    command = [
        browser,
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    page = subprocess.run(
        [*command, (tmp_path / "frame.html").as_uri()], capture_output=True, text=True, timeout=120
    )
    seen = json.loads(re.search("<title>(.*)</title>", page.stdout)[1])
    assert (seen["overflow"], seen["dead"], seen["stays"]) == (0, 0, "sticky")
    assert seen["claims"] == len(pd.read_csv(built.results / "claims.csv"))
    assert seen["images"] == [True] * len(list(built.results.rglob("*.png")))
    assert "./run download" in seen["top"]


def test_pages_ask_for_nothing_from_the_web(built):
    for path in built.results.rglob("*.html"):
        assert not re.search(r"""(src=|<link[^>]*href=|import\()["']https?:""", path.read_text()), (
            path
        )
