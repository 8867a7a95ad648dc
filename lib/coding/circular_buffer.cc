// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/circular_buffer.h"

#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {

std::vector<int>
circular_buffer::read(int redundancy_version, int count, int offset) const
{
    std::vector<int> sent;
    sent.reserve(count);
    for (std::size_t index = starts.at(redundancy_version); std::ssize(sent) < count;
         index = (index + 1) % indices.size())
        if (indices[index] != skipped)
            sent.push_back(indices[index] + offset);
    return sent;
}

void check_redundancy_versions(const std::vector<int>& versions)
{
    in_range("the number of redundancy versions", versions.size(), 1, 16);
    for (const int version : versions)
        in_range("each redundancy version", version, 0, 3);
}

void check_rate(std::string_view code,
                std::int64_t data_bits,
                std::int64_t coded_bits,
                int highest_percent)
{
    if (100 * data_bits > highest_percent * coded_bits)
        refuse("{} has rates up to 0.{}, so {} data bits need at least {} coded bits, "
               "not {}",
               code, highest_percent, data_bits,
               (100 * data_bits + highest_percent - 1) / highest_percent, coded_bits);
}

std::string nearest_sizes(const std::vector<int>& sizes, int wanted)
{
    const auto above = std::lower_bound(sizes.begin(), sizes.end(), wanted);
    if (above == sizes.begin() || above == sizes.end())
        return std::to_string(above == sizes.begin() ? sizes.front() : sizes.back());
    return fmt::format("{} or {}", above[-1], above[0]);
}

} // namespace gr::iterlink
