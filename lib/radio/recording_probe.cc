// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/recording_probe.h>

#include "radio/file_reception.h"
#include "radio/station/station.h"

namespace gr::iterlink {
namespace {

std::vector<received_burst> bursts_in(std::span<const std::uint8_t> bytes,
                                      const sample_format& format)
{
    antenna_symbols samples(format.channels(),
                            std::vector<sample>(bytes.size() / format.item_bytes()));
    format.decode(bytes.first(samples[0].size() * format.item_bytes()),
                  spans_of<sample>(samples));
    return station(format.channels()).hear(spans_of<const sample>(samples), true);
}

} // namespace

std::int64_t valid_packets(std::span<const std::uint8_t> bytes,
                           const sample_format& format)
{
    burst_reader reader;
    std::int64_t count = 0;
    for (const received_burst& burst : bursts_in(bytes, format))
        count += std::ssize(read_packets(reader, burst).packets.indices);
    return count;
}

} // namespace gr::iterlink
