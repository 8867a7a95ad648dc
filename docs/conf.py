# SPDX-License-Identifier: GPL-3.0-or-later
"""Sphinx's settings for the manual, which scripts/docs builds."""

import os

from gnuradio import iterlink

project = "gr-iterlink"
version = release = iterlink.__version__
html_show_copyright = False
html_theme = "furo"
html_title = f"gr-iterlink {version}"

extensions = ["myst_parser", "sphinx.ext.napoleon", "breathe"]
myst_heading_anchors = 3
highlight_language = "text"
breathe_projects = {project: os.environ["ITERLINK_DOXYGEN_XML"]}
breathe_default_project = project
