// SPDX-License-Identifier: GPL-3.0-or-later
// The table of the detectors that the parameter `detector` can name. Each line has the
// name, the values of `space_time` that it serves, and a function in one file of this
// folder, from a signal and a number of receive antennas to the detector. The first is
// the default, and serves all. detector_table.cc includes this list twice, so it has no
// guard.

ITERLINK_DETECTOR("joint", "", matched_filter_or_tracker)
ITERLINK_DETECTOR("matched", "quasi-orthogonal", matched_filter_or_tracker)
