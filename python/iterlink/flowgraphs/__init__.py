# SPDX-License-Identifier: GPL-3.0-or-later
"""Hierarchical blocks, and the flowgraphs that carry files through a simulated channel."""
