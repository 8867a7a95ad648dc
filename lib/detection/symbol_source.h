// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/antenna_symbols.h"

#include <algorithm>

namespace gr::iterlink {

/*!
 * Received frames, back to back, with one symbol a time slot at each antenna. This is all
 * that a frame_receiver knows of a waveform, a simulated channel or a flowgraph.
 *
 * The receiver asks for the symbols in pieces, so that a simulated channel can make each
 * piece while it is in the cache.
 */
class symbol_source
{
public:
    virtual ~symbol_source() = default;

    virtual std::size_t rx_antennas() const = 0;
    //! The time slots of all frames together.
    virtual std::size_t slots() const = 0;

    /*!
     * Fills each antenna's `symbols` from slot `first` on, and returns their noise
     * variance. For each slot and then each receive antenna, `channel` gets the
     * coefficient from each transmit antenna. A differential receiver passes an empty
     * `channel`, and ignores the variance.
     */
    virtual double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) = 0;

    //! Whether there is one path, whose coefficient is always 1. read() may then be given
    //! an empty `channel`.
    virtual bool is_unfaded() const { return false; }

    //! Whether the decoder's soft output could improve the channel estimates noticeably.
    virtual bool wants_feedback() const { return false; }

    /*!
     * Estimates the channel again, from the a posteriori mean of what each antenna sent
     * in each slot, and the variance about those means in each slot.
     */
    virtual void refine(const antenna_symbols& /*means*/,
                        std::span<const float> /*variances*/)
    {
    }
};

//! Frames in memory, with whatever is known of their channel. It copies neither.
class stored_symbols final : public symbol_source
{
public:
    explicit stored_symbols(std::vector<std::span<const sample>> symbols,
                            std::span<const sample> channel = {},
                            double noise_variance = 0)
        : d_symbols(std::move(symbols)),
          d_channel(channel),
          d_noise_variance(noise_variance)
    {
    }

    std::size_t rx_antennas() const override { return d_symbols.size(); }
    std::size_t slots() const override { return d_symbols[0].size(); }

    double
    read(std::size_t first, antenna_outputs symbols, std::span<sample> channel) override
    {
        for (std::size_t antenna = 0; antenna < symbols.size(); ++antenna)
            std::copy_n(&d_symbols[antenna][first], symbols[antenna].size(),
                        symbols[antenna].begin());
        std::copy_n(d_channel.data() + first * (d_channel.size() / slots()),
                    channel.size(), channel.begin());
        return d_noise_variance;
    }

private:
    std::vector<std::span<const sample>> d_symbols;
    std::span<const sample> d_channel;
    double d_noise_variance;
};

} // namespace gr::iterlink
