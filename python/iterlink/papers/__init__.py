# SPDX-License-Identifier: GPL-3.0-or-later
"""The result figures and tables of the papers, each named by its link."""

import os
from typing import Iterable

from ..io.files import named_errors, write_whole
from . import lt_dstbc, pnc, qostbc, sp_mlc, vlc_cm
from .lab import Finding, Lab

__all__ = ["Lab", "reproduce", "table_of"]

PAPERS = {"lt-dstbc": lt_dstbc, "vlc-cm": vlc_cm, "pnc": pnc, "qostbc": qostbc, "sp-mlc": sp_mlc}


def table_of(findings: Iterable[Finding]) -> str:
    rows = [
        f"| `{each.paper}` | {each.what} | {each.published} | {each.measured} |"
        for each in findings
    ]
    return (
        "\n".join(["| Paper | Result | Published | Measured |", "|---|---|---|---|", *rows]) + "\n"
    )


def reproduce(lab: Lab, papers: Iterable[str]) -> list[Finding]:
    """Writes each paper's figures and its table, and goes on from the points of an earlier run."""
    with named_errors("make", lab.folder):
        os.makedirs(os.path.join(lab.folder, "points"), exist_ok=True)
    findings = []
    for paper in papers:
        found = [Finding(paper, *row) for row in PAPERS[paper].reproduce(lab)]
        write_whole(os.path.join(lab.folder, f"{paper}.md"), table_of(found).encode())
        findings += found
    return findings
