// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/waveforms.h"

#include "util/checks.h"
#include "util/declare.h"
#include "waveform/ofdm/ofdm.h"
#include "waveform/single_carrier/single_carrier.h"

#include <gnuradio/iterlink/channel/impairments.h>

namespace gr::iterlink {
namespace {

const waveform& receiving_waveform(bool is_ofdm)
{
    static const std::array shared{ single_carrier::make_waveform(),
                                    ofdm::make_waveform() };
    return *shared[is_ofdm ? 1 : 0];
}

} // namespace

std::vector<parameter> waveform_parameters()
{
    using namespace declare;
    constexpr ofdm::numerology usual;
    parameter subcarriers =
        integer("subcarriers", usual.subcarriers, usual.fewest_subcarriers,
                usual.most_subcarriers, "of OFDM, a power of 2; 78% of them are used");
    for (int size = usual.fewest_subcarriers; size <= usual.most_subcarriers; size *= 2)
        subcarriers.implies.push_back(
            { { { "subcarriers", std::to_string(size) } },
              { { "cyclic_prefix", std::to_string(size / 8) } } });
    std::vector<parameter> declared{
        integer("padding", single_carrier::default_padding, 0, 1 << 16,
                "symbols of silence at each end of a burst"),
        choice("waveform", { "single-carrier", "ofdm" },
               "a single carrier needs flat fading; OFDM takes multipath"),
        only_with("waveform", { "ofdm" }, subcarriers),
        only_with("waveform", { "ofdm" },
                  integer("cyclic_prefix", usual.prefix, 1, usual.longest_prefix,
                          "of OFDM, in samples, by default an eighth of the subcarriers; "
                          "it must cover the echoes")),
    };
    for (parameter& each : declared)
        each.role = role::transmitter;
    return declared;
}

waveform::sptr waveform_of(const settings& chosen)
{
    const int padding = chosen.has("padding") ? chosen.integer("padding")
                                              : single_carrier::default_padding;
    const ofdm::numerology size{ chosen.integer("subcarriers"),
                                 chosen.integer("cyclic_prefix") };
    if (chosen.text("waveform") != "ofdm")
        return single_carrier::make_waveform(padding);
    // The prefix sets the pilots' spacing.
    if (size.subcarriers == size.fewest_subcarriers &&
        size.prefix <= size.subcarriers / 16)
        refuse("with {} subcarriers, a cyclic_prefix of {} leaves too few pilots; set it "
               "to {} or more",
               size.subcarriers, size.prefix, size.subcarriers / 16 + 1);
    return ofdm::make_waveform(size, samples_per_symbol * padding);
}

const waveform& waveform_of(const received_burst& burst)
{
    return receiving_waveform(burst.ofdm.has_value());
}

double air_slots_of(const received_burst& burst)
{
    constexpr ofdm::numerology any;
    return burst.ofdm ? burst.length * any.used() / any.subcarriers
                      : burst.length / samples_per_symbol;
}

double transmitted_level(const settings& chosen)
{
    constexpr ofdm::numerology any;
    return chosen.text("waveform") == "ofdm"
               ? 1.0 * ofdm::amplitude * ofdm::amplitude * any.subcarriers / any.used()
               : 1.0 * burst_amplitude * burst_amplitude * samples_per_symbol;
}

std::span<const waveform* const> all_waveforms()
{
    static const std::array all{ &receiving_waveform(false), &receiving_waveform(true) };
    return all;
}

} // namespace gr::iterlink
