// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <string>

namespace gr::iterlink {

/*!
 * The frames of our code in one packet of gr-fec's tagged and async blocks.
 *
 * Those blocks announce each packet's length, but most ignore a refusal. They also derive
 * lengths from the rate by truncation. A tagged block announces its largest packet before
 * it makes any other call, and an async decoder first asks for the rate to size its
 * buffers, so the order of the calls tells what each needs.
 */
class fec_frames
{
public:
    explicit fec_frames(const channel_code& code)
        : d_data_bits(code.data_bits()),
          d_coded_bits(code.coded_bits())
    {
    }

    //! 0 if the packet is no whole number of frames.
    int count() const { return d_misfit ? 0 : d_count; }
    int data_bits() const { return count() * d_data_bits; }
    int coded_bits() const { return count() * d_coded_bits; }

    //! Whether the block would give an output even for a packet that does not fit.
    bool publishes_misfits() const { return d_first_call == call::rate; }

    //! Returns whether the sizes are now those of a packet of so many data bits.
    bool resize(unsigned packet_bits)
    {
        // An async encoder's first packet looks like a tagged block's largest. That block
        // cuts a packet into frames by itself when it is refused.
        if (is_first(call::resize))
            return static_cast<int>(packet_bits) == d_data_bits;
        d_count = static_cast<int>(packet_bits / d_data_bits);
        d_misfit =
            packet_bits % d_data_bits == 0 ? std::nullopt : std::optional(packet_bits);
        return !d_misfit;
    }

    //! Says what is wrong with the packet, if anything.
    std::optional<std::string> complaint() const
    {
        if (!d_misfit)
            return std::nullopt;
        return fmt::format("a packet of {} data bits is no whole number of the code's "
                           "frames, which have {} data bits and {} coded bits",
                           *d_misfit, d_data_bits, d_coded_bits);
    }

    //! Rounded up, so that a truncated product with it is never a bit short.
    double expansion()
    {
        is_first(call::rate);
        return quotient(d_coded_bits, d_data_bits, true);
    }

    //! The same, but rounded down where the block compares a packet with its largest.
    double rate()
    {
        const bool sizes_buffers = is_first(call::rate);
        return quotient(d_data_bits, d_coded_bits,
                        !sizes_buffers && d_first_call == call::rate);
    }

private:
    enum class call { none, resize, rate };

    bool is_first(call made)
    {
        if (d_first_call != call::none)
            return false;
        d_first_call = made;
        return true;
    }

    static double quotient(double top, double bottom, bool upwards)
    {
        const double nearest = top / bottom;
        const double excess = std::fma(nearest, bottom, -top);
        if (upwards ? excess < 0 : excess > 0)
            return std::nextafter(nearest, upwards ? INFINITY : 0);
        return nearest;
    }

    int d_data_bits;
    int d_coded_bits;
    int d_count = 1;
    std::optional<unsigned> d_misfit;
    call d_first_call = call::none;
};

} // namespace gr::iterlink
