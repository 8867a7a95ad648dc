# SPDX-License-Identifier: GPL-3.0-or-later
"""The files in which sweeps and measurements keep their points."""
