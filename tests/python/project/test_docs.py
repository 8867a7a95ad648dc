# SPDX-License-Identifier: GPL-3.0-or-later
import re

import manual
import pytest
from manual import ROOT

PAGES = manual.pages()
SNIPPETS = [
    pytest.param(snippet, id=page.stem) for page in PAGES for snippet in manual.snippets_of(page)
]


@pytest.mark.parametrize("snippet", SNIPPETS)
def test_the_python_in_the_docs_runs(snippet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual.run_snippet(snippet)


@pytest.mark.parametrize("page", filter(manual.commands_of, PAGES), ids=lambda page: page.stem)
def test_the_commands_in_the_docs_run(page, command, offline, tmp_path):
    manual.run_commands(manual.commands_of(page), command, offline, tmp_path)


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
