# SPDX-License-Identifier: GPL-3.0-or-later
import re
from pathlib import Path

import pytest

PAGES = sorted(Path(__file__).resolve().parents[2].glob("docs/*.md"))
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


def test_links_between_pages_lead_somewhere(root):
    for page in [root / "README.md", *PAGES]:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), target
