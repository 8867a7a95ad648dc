// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/models.h"

#include "virtual_usrp/air/medium.h"

#include <uhd/exception.hpp>

#include <boost/algorithm/string/case_conv.hpp>

namespace gr::iterlink::virtual_usrp {
namespace {

//! A CIC filter of up to `most`, behind up to two half-band filters.
std::vector<int> decimations_for(int most)
{
    std::vector<int> factors;
    for (int factor = 1; factor <= 4 * most; ++factor)
        if (factor <= most || (factor <= 2 * most && factor % 2 == 0) || factor % 4 == 0)
            factors.push_back(factor);
    return factors;
}

uhd::meta_range_t one_of(const std::vector<double>& values)
{
    return { values.begin(), values.end() };
}

model generic(std::size_t channels)
{
    model result{ .name = "Virtual USRP",
                  .frontends = {},
                  .frequencies = { 50e6, 6e9 },
                  .most_tx_gain = 90,
                  .most_rx_gain = 90,
                  .rx_antennas = { "RX2", "TX/RX" },
                  .master_clock_rates = one_of({ 200e6 }),
                  .master_clock_rate = 200e6,
                  .decimations = {},
                  .channels_per_oscillator = channels,
                  .buffered_samples = virtual_air::medium::ring_samples / 2,
                  .default_frames = 1,
                  .has_gpsdo = true };
    for (std::size_t channel = 0; channel < channels; ++channel)
        result.frontends.emplace_back("A", std::to_string(channel));
    for (int factor = 4; factor <= 4096; ++factor)
        result.decimations.push_back(factor);
    return result;
}

// The sizes of the buffers are estimates from the number and size of UHD's frames.
model b200(const std::string& name, const std::string& frontends)
{
    return { .name = name,
             .frontends = frontends,
             .frequencies = { 50e6, 6e9 },
             .most_tx_gain = 89.75,
             .most_rx_gain = 76,
             .rx_antennas = { "RX2", "TX/RX" },
             .master_clock_rates = { 220e3, 61.44e6 },
             .master_clock_rate = 16e6,
             .decimations = decimations_for(128),
             .channels_per_oscillator = 2,
             .buffered_samples = 24000,
             .default_frames = 16,
             .has_ad9361 = true };
}

//! With two UBX daughterboards.
model x310()
{
    return { .name = "X310",
             .frontends = std::string("A:0 B:0"),
             .frequencies = { 10e6, 6e9 },
             .most_tx_gain = 31.5,
             .most_rx_gain = 31.5,
             .rx_antennas = { "RX2", "TX/RX", "CAL" },
             .master_clock_rates = { 184.32e6, 200e6 },
             .master_clock_rate = 200e6,
             .decimations = decimations_for(255),
             .channels_per_oscillator = 1,
             .buffered_samples = 64000,
             .default_frames = 32,
             .insists_on_lock = true };
}

model n310()
{
    return { .name = "N310",
             .frontends = std::string("A:0 A:1 B:0 B:1"),
             .frequencies = { 1e6, 6e9 },
             .most_tx_gain = 65,
             .most_rx_gain = 75,
             .rx_antennas = { "RX2", "TX/RX", "CAL", "LOCAL" },
             .master_clock_rates = one_of({ 122.88e6, 125e6, 153.6e6 }),
             .master_clock_rate = 125e6,
             .decimations = decimations_for(255),
             .channels_per_oscillator = 2,
             .buffered_samples = 64000,
             .default_frames = 32,
             .has_gpsdo = true };
}

} // namespace

model model_named(const std::string& name, std::size_t channels)
{
    if (name.empty())
        return generic(channels);
    for (const model& each :
         { b200("B200", "A:A"), b200("B210", "A:A A:B"), x310(), n310() })
        if (each.name == boost::to_upper_copy(name))
            return each;
    throw uhd::value_error(
        "the virtual USRP's model must be B200, B210, X310 or N310, not '" + name + "'");
}

} // namespace gr::iterlink::virtual_usrp
