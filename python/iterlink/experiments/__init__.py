# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps, EXIT charts, limits and their plots."""
