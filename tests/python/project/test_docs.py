# SPDX-License-Identifier: GPL-3.0-or-later
import os
import random
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SNIPPETS = [
    pytest.param(snippet, id=page.stem)
    for page in PAGES
    for snippet in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
]


@pytest.mark.parametrize("snippet", SNIPPETS)
def test_the_python_in_the_docs_runs(snippet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(snippet, names)
    assert "iterlink" in names


NOT_RUN = {
    "needs hardware or a cluster": r"--usrp (?!type=virtual\b)|--soapy|^rtl_sdr|--scheduler",
    "is a synopsis": r"^iterlink \w+ .*\[",
    "runs the tests or measures for long": r"^scripts/(test|bench|error-rates|docs|lint)",
    "opens a window, as test_installed.py does": r"^scripts/grc",
}


def commands_of(page):
    """The indented commands that can run here, as one script."""
    text = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL).replace("\\\n", "")
    lines = re.findall(r"^ {4,}((?:iterlink |scripts/|export ITERLINK|rtl_sdr).*)", text, re.M)
    return "\n".join(
        line for line in lines if not any(re.search(rule, line) for rule in NOT_RUN.values())
    )


@pytest.mark.parametrize("page", filter(commands_of, PAGES), ids=lambda page: page.stem)
def test_the_commands_in_the_docs_run(page, command, offline, tmp_path):
    for seed, name in enumerate(["photo.jpg", "mine.txt", "yours.jpg"]):
        (tmp_path / name).write_bytes(random.Random(seed).randbytes(20000))
    (tmp_path / "scripts").symlink_to(ROOT / "scripts")
    script = commands_of(page)
    places = {"PATH": f"{command.path.parent}:{os.environ['PATH']}", "TMPDIR": str(tmp_path)}
    done = subprocess.run(
        [*offline, "timeout", "200", "bash", "-exc", f"{script}\nwait"],
        cwd=tmp_path, env=os.environ | places, capture_output=True, text=True,
    )
    assert done.returncode == 0, done.stderr
    if "copy.jpg" in script:
        assert (tmp_path / "copy.jpg").read_bytes() == (tmp_path / "photo.jpg").read_bytes()


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), target


def test_the_notebook_runs_and_shows_its_figures(tmp_path, monkeypatch):
    import nbclient
    import nbformat

    for folder in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(folder, str(tmp_path))
    notebook = nbformat.read(ROOT / "docs/first-curve.ipynb", 4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=200)
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in each for each in shown) == 4
    assert 3.5 < float(shown[-1]["text/plain"]) < 5.5
