# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver's live display: its data, its plots, and the window of `rx --gui`."""
