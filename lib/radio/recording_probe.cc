// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/recording_probe.h>

#include "radio/file_reception.h"
#include "radio/waveforms.h"

namespace gr::iterlink {
namespace {

std::vector<received_burst> bursts_in(std::span<const std::uint8_t> bytes,
                                      const sample_format& format)
{
    antenna_symbols samples(format.channels(),
                            std::vector<sample>(bytes.size() / format.item_bytes()));
    format.decode(bytes.first(samples[0].size() * format.item_bytes()),
                  spans_of<sample>(samples));
    const auto detector = make_burst_detector(format.channels());
    std::vector<received_burst> bursts = detector->add(spans_of<const sample>(samples));
    for (received_burst& last : detector->finish())
        bursts.push_back(std::move(last));
    return bursts;
}

} // namespace

std::int64_t valid_packets(std::span<const std::uint8_t> bytes,
                           const sample_format& format)
{
    burst_reader reader;
    std::int64_t count = 0;
    for (const received_burst& burst : bursts_in(bytes, format))
        count += std::ssize(burst_packets::of(reader.read(burst)).packets.indices);
    return count;
}

} // namespace gr::iterlink
