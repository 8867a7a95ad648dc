// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <SoapySDR/Types.hpp>

#include <array>
#include <map>
#include <stdexcept>

namespace gr::iterlink::virtual_air {

//! One make, as the source of its SoapySDR module and of its library has it.
struct radio_model {
    struct port {
        std::string name;
        SoapySDR::Range band{ 0, 1e10 }; //!< outside it, a signal is 30 dB weaker
    };

    std::array<std::size_t, 2> channels; //!< to transmit and to receive
    SoapySDR::Range frequencies;
    SoapySDR::RangeList rates;
    double most_gain;
    int bits;
    //! Samples that a transmit stream holds, and discards when it stops.
    std::size_t held_samples = 0;
    //! To transmit and to receive. It starts on the first.
    std::array<std::vector<port>, 2> ports{ { { { "TX/RX" } }, { { "TX/RX" } } } };
    SoapySDR::RangeList bandwidths{};
    //! Of an analogue filter that does not follow the rate, and else 0.
    double first_bandwidth = 0;
    bool reports_overflows = true;
    //! It has a digital mixer, which only tuning by components reaches.
    bool has_mixer = false;
    //! A stop that comes before its thread runs is ignored, and then waits for ever.
    bool starts_thread = false;
    //! Whether a stream of two channels works.
    bool streams_two = true;
};

inline const radio_model& model_named(const std::string& name)
{
    static const std::map<std::string, radio_model> models{
        // The module has 15 buffers, and libhackrf 4 transfers in flight.
        { "hackrf",
          { .channels = { 1, 1 },
            .frequencies = { 1e6, 6e9 },
            .rates = { { 1e6, 1e6 }, { 2e6, 2e6 }, { 4e6, 4e6 } },
            .most_gain = 60,
            .bits = 8,
            .held_samples = (15 + 4) << 17,
            .bandwidths = { { 1.75e6, 1.75e6 }, { 2.5e6, 2.5e6 }, { 5e6, 5e6 } } } },
        { "rtlsdr",
          { .channels = { 0, 1 },
            .frequencies = { 24e6, 1764e6 },
            .rates = { { 225001, 300000 }, { 900001, 3.2e6 } },
            .most_gain = 50,
            .bits = 8,
            .ports = { { {}, { { "RX" } } } },
            .starts_thread = true } },
        // A LimeSDR-USB.
        { "lime",
          { .channels = { 2, 2 },
            .frequencies = { 1e5, 3.8e9 },
            .rates = { { 1e5, 61.44e6 } },
            .most_gain = 60,
            .bits = 12,
            .held_samples = 1 << 22,
            .ports = { { { { "BAND1", { 30e6, 1.9e9 } }, { "BAND2", { 2e9, 2.6e9 } } },
                         { { "LNAL", { 700e6, 900e6 } },
                           { "LNAH", { 2e9, 2.6e9 } },
                           { "LNAW", { 700e6, 2.6e9 } } } } },
            .bandwidths = { { 5e6, 40e6 }, { 50e6, 130e6 } },
            .reports_overflows = false,
            .has_mixer = true } },
        // With version 0.4.1 of its module.
        { "bladerf",
          { .channels = { 2, 2 },
            .frequencies = { 70e6, 6e9 },
            .rates = { { 520834, 61.44e6 } },
            .most_gain = 60,
            .bits = 12,
            .held_samples = 32 << 12,
            .ports = { { { { "TX" } }, { { "RX" } } } },
            .bandwidths = { { 2e5, 56e6 } },
            .first_bandwidth = 18e6,
            .streams_two = false } },
        { "plutosdr",
          { .channels = { 1, 1 },
            .frequencies = { 70e6, 6e9 },
            .rates = { { 260417, 61.44e6 } },
            .most_gain = 73,
            .bits = 12,
            .held_samples = 5 << 12,
            .ports = { { { { "A" } }, { { "A_BALANCED" } } } },
            .bandwidths = { { 2e5, 2e5 },
                            { 1e6, 1e6 },
                            { 2e6, 2e6 },
                            { 3e6, 3e6 },
                            { 10e6, 10e6 } },
            .first_bandwidth = 18e6,
            .reports_overflows = false } },
    };
    if (!models.contains(name))
        throw std::runtime_error("no virtual radio is called '" + name + "'");
    return models.at(name);
}

} // namespace gr::iterlink::virtual_air
