# SPDX-License-Identifier: GPL-3.0-or-later
"""The Python and the commands that a manual shows, and how to run them."""

import os
import random
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
NOT_RUN = {
    "needs hardware or a cluster": r"--usrp (?!type=virtual\b)|--soapy|^rtl_sdr|--scheduler",
    "is a synopsis": r"^iterlink \w+ .*\[",
    "runs the tests or measures for long": r"^scripts/(test|bench|error-rates|docs|lint)",
    "opens a window, as test_installed.py does": r"^scripts/grc",
}


def pages(root=ROOT):
    return [root / "README.md", *sorted(root.glob("docs/*.md"))]


def snippets_of(page):
    return re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)


def commands_of(page):
    """The indented commands that can run here, as one script."""
    text = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL).replace("\\\n", "")
    lines = re.findall(r"^ {4,}((?:iterlink |scripts/|export ITERLINK|rtl_sdr).*)", text, re.M)
    return "\n".join(
        line for line in lines if not any(re.search(rule, line) for rule in NOT_RUN.values())
    )


def run_snippet(snippet):
    names = {}
    exec(snippet, names)
    assert "iterlink" in names


def run_commands(script, command, offline, folder):
    for seed, name in enumerate(["photo.jpg", "mine.txt", "yours.jpg"]):
        (folder / name).write_bytes(random.Random(seed).randbytes(20000))
    (folder / "scripts").symlink_to(ROOT / "scripts")
    places = {"PATH": f"{command.path.parent}:{os.environ['PATH']}", "TMPDIR": str(folder)}
    done = subprocess.run(
        [*offline, "timeout", "200", "bash", "-exc", f"{script}\nwait"],
        cwd=folder, env=os.environ | places, capture_output=True, text=True,
    )
    assert done.returncode == 0, done.stderr
    if "copy.jpg" in script:
        assert (folder / "copy.jpg").read_bytes() == (folder / "photo.jpg").read_bytes()
