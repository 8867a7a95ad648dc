// SPDX-License-Identifier: GPL-3.0-or-later
#include "detection/detector_table.h"

#include "util/lists.h"

namespace gr::iterlink {

#define ITERLINK_DETECTOR(name, space_times, make)                                       \
    detector::sptr make(const space_time_code& signal, int rx_antennas);
#include "detection/detector_list.h"
#undef ITERLINK_DETECTOR

const std::vector<detector_type>& detector_types()
{
#define ITERLINK_DETECTOR(name, space_times, make)                                       \
    { name, split_list(space_times), make },
    static const std::vector<detector_type> types{
#include "detection/detector_list.h"
    };
#undef ITERLINK_DETECTOR
    return types;
}

} // namespace gr::iterlink
