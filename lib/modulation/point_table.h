// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/demap.h"

#include <gnuradio/iterlink/modulation/constellation.h>

namespace gr::iterlink {

inline simd::point_table point_table_of(const constellation& points)
{
    simd::point_table table{};
    const auto coordinates = as_floats(points.symbols());
    for (std::size_t index = 0; index < coordinates.size(); ++index)
        table.at(index / 4)[index % 4] = coordinates[index];
    return table;
}

} // namespace gr::iterlink
