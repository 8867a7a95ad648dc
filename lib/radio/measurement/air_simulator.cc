// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/air_simulator.h"

#include "links/modem_parts.h"
#include "radio/station/station.h"
#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {

air_simulator::air_simulator(test_modulator modulator,
                             const impairment_config& air,
                             int rx_antennas,
                             const parameter_values& parameters,
                             const std::vector<air_link>& links)
    : d_modulator(std::move(modulator)),
      d_air(air),
      d_rx_antennas(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
      d_reader(receiver_setup(parameters, links))
{
}

error_counts air_simulator::run(double snr_db, std::uint64_t seed, std::uint32_t serial)
{
    // The receiver hears noise before the burst, and the channel's delay behind it.
    constexpr std::size_t lead = 8192;
    const std::size_t tail = lead + static_cast<std::size_t>(2 * d_air.delay) +
                             (d_air.burst_repeat > 0 ? d_modulator.burst_samples() : 0);
    antenna_symbols sent = d_modulator.burst(static_cast<std::uint16_t>(seed), serial, 0);
    for (std::vector<sample>& antenna : sent) {
        antenna.insert(antenna.begin(), lead, 0);
        antenna.resize(antenna.size() + tail);
    }
    impairments air(d_air, d_modulator.tx_antennas(), d_rx_antennas,
                    random_stream(seed, serial).next());
    // The channel's SNR is that of a single carrier, and OFDM is sent more quietly.
    constexpr double usual_level = burst_amplitude * burst_amplitude * samples_per_symbol;
    air.set_snr_db(snr_db + 10 * std::log10(usual_level / d_modulator.level()));
    const antenna_symbols heard = air.apply(spans_of<const sample>(sent));

    std::vector<received_burst> found =
        station(d_rx_antennas).hear(spans_of<const sample>(heard), true);
    if (found.empty()) {
        error_counts lost;
        lost.add_lost(1, d_modulator.frames());
        return lost;
    }
    test_reading reading = read_test(d_reader, std::move(found[0]));
    if (!reading.refusal.empty())
        refuse("the receiver cannot decode these bursts: {}", reading.refusal);
    return std::move(reading.counts);
}

link::sptr make_ideal_link(const air_link& link, const parameter_values& channel)
{
    std::vector<parameter> declared = modem_parameters();
    std::erase_if(declared, [](const parameter& each) {
        return each.role != parameter_role::channel && each.role != parameter_role::sweep;
    });
    const settings chosen = settings::obeyed(declared, channel);
    // A tracking receiver is made for its number of antennas.
    parameter_values values = link.transfer().chosen.values();
    if (values.contains("rx_antennas"))
        values["rx_antennas"] = chosen.text("rx_antennas");
    return make_bit_link(with_channel(
        transfer_link({ transfer_link::use, *link.declaration(), values }).inner,
        modem_settings(chosen)));
}

} // namespace gr::iterlink
