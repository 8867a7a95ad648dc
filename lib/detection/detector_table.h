// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/detection/detector.h>

#include <string>
#include <vector>

namespace gr::iterlink {

struct detector_type {
    std::string name;
    std::vector<std::string> space_times; //!< that it serves
    detector::sptr (*make)(const space_time_code& signal, int rx_antennas);
};

//! Those of detector_list.h.
const std::vector<detector_type>& detector_types();

} // namespace gr::iterlink
