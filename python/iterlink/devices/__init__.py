# SPDX-License-Identifier: GPL-3.0-or-later
"""Radios, and the flowgraphs that send to them and listen to them."""
