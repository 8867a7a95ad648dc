// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/tuner.h"

#include "channel/fractional_filter.h"
#include "channel/rotation.h"

#include <boost/math/special_functions/sinc.hpp>

namespace gr::iterlink::virtual_air {
namespace {

double cycles_at(air_seconds time, double frequency)
{
    return static_cast<double>(std::fmod(time * frequency, 1));
}

//! A sinc with a Blackman window. `width` is two-sided, in cycles a sample.
void low_pass(std::vector<sample>& samples, double width, int reach)
{
    // One tap over all samples at a time, which the compiler vectorises.
    std::vector<sample> filtered(samples.size());
    for (int tap = -reach; tap <= reach; ++tap) {
        const double angle = std::numbers::pi * tap;
        const auto weight = static_cast<float>(
            width * boost::math::sinc_pi(width * angle) *
            (0.42 + 0.5 * std::cos(angle / reach) + 0.08 * std::cos(2 * angle / reach)));
        for (std::ptrdiff_t item = reach; item + reach < std::ssize(samples); ++item)
            filtered[item] += weight * samples[item + tap];
    }
    samples = std::move(filtered);
}

//! Returns false if none of it is in the band.
bool convert(const emission& sent,
             const tuning& receiver,
             air_seconds start,
             std::span<sample> out)
{
    const double rate = sent.sender.rate;
    const double offset = sent.sender.ideal || receiver.ideal
                              ? 0
                              : sent.sender.frequency - receiver.frequency;
    // The part of the sender's band that is in the receiver's, in Hz from its own centre.
    const double low = std::max(-rate / 2, -offset - receiver.rate / 2);
    const double high = std::min(rate / 2, -offset + receiver.rate / 2);
    const double width = (high - low) / rate;
    if (width < 0.01)
        return false;
    const bool is_cut = width < 0.87;
    const double centre = is_cut ? (low + high) / 2 : 0;
    const int reach = is_cut ? static_cast<int>(16 / width) : 0;

    const double step = rate / receiver.rate;
    const int margin = reach + fractional_filter::reach + 1;
    const auto first = static_cast<std::int64_t>(start * rate) - margin;
    std::vector<sample> samples(
        static_cast<std::size_t>(step * static_cast<double>(out.size())) +
        std::size_t{ 2 } * margin + 2);
    if (!sent.read(first, samples))
        return false;
    if (is_cut) {
        rotate(samples, -cycles_at(first / air_seconds{ rate }, centre), -centre / rate,
               samples.data());
        low_pass(samples, 0.85 * width, reach);
    }
    fractional_filter::interpolator().apply(
        samples, static_cast<double>(start * rate - first), step, out);
    rotate(out,
           cycles_at(start, centre) + cycles_at(start, offset) +
               sent.sender.phase / two_pi,
           (centre + offset) / receiver.rate, out.data());
    return true;
}

} // namespace

antenna_symbols
tune_in(const room& around, const tuning& receiver, air_seconds start, std::size_t count)
{
    antenna_symbols antennas(air_antennas, std::vector<sample>(count));
    if (around.outage_every > 0 &&
        std::fmod(start, around.outage_every) < around.outage_seconds)
        return antennas;
    std::vector<sample> converted(count);
    for (const emission& sent : around.air->emissions_since(start - 0.01)) {
        if (!convert(sent, receiver, start, converted))
            continue;
        const double gain_db =
            sent.sender.gain_db +
            (sent.sender.radio == receiver.radio ? around.leakage_db : 0);
        const auto amplitude = static_cast<float>(std::pow(10, gain_db / 20));
        std::vector<sample>& sum = antennas[sent.sender.channel % air_antennas];
        for (std::size_t item = 0; item < count; ++item)
            sum[item] += amplitude * converted[item];
    }
    return antennas;
}

bool is_transmitting(const room& around,
                     const tuning& receiver,
                     air_seconds start,
                     std::size_t count)
{
    for (const emission& sent : around.air->emissions_since(start)) {
        if (sent.sender.radio != receiver.radio ||
            sent.sender.channel != receiver.channel)
            continue;
        std::vector<sample> samples(
            static_cast<std::size_t>(static_cast<double>(count) * sent.sender.rate /
                                     receiver.rate) +
            1);
        if (sent.read(static_cast<std::int64_t>(start * sent.sender.rate), samples))
            return true;
    }
    return false;
}

} // namespace gr::iterlink::virtual_air
