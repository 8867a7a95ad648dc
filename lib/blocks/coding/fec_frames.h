// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <string>
#include <utility>

namespace gr::iterlink {

/*!
 * The frames of our code in one packet of gr-fec's tagged and async blocks.
 *
 * Those blocks announce each packet's length, but most ignore a refusal. They also derive
 * lengths from the rate by truncation, and with packed bytes they cut off what does not
 * fill a byte. None says what kind it is, but the order of its calls does:
 *
 *   tagged                   announces its largest packet before any other call
 *   async, packed            asks for the rate, and for no size until it announces a
 * packet async decoder, unpacked  asks for the rate, and then for the input's size async
 * encoder, unpacked  asks for the input's conversion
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
    //! With the zeros that fill the last byte of a packed encoder's packet.
    int sent_bits() const
    {
        return d_is_padded ? whole_bytes(coded_bits()) : coded_bits();
    }

    //! Whether the block would give an output even for a packet that does not fit.
    bool publishes_misfits() const { return d_first_call == call::rate; }

    //! An encoder's. Returns whether the sizes are now those of a packet of so many bits.
    bool resize_encoder(unsigned data_bits)
    {
        d_is_padded = is_packed();
        return resize(data_bits);
    }

    //! A decoder's. The block has multiplied the packet's length by the rate, so a packed
    //! encoder's padding shows as a few data bits too many, which fill no byte.
    bool resize_decoder(unsigned data_bits)
    {
        const std::int64_t frames = data_bits / d_data_bits;
        const std::int64_t padded = whole_bytes(frames * d_coded_bits);
        const bool has_padding = is_packed() &&
                                 data_bits == padded * d_data_bits / d_coded_bits &&
                                 data_bits / 8 == frames * d_data_bits / 8;
        return resize(has_padding ? frames * d_data_bits : data_bits);
    }

    //! Call it for what only a block without packed bytes asks before its first packet.
    void note_unpacked() { d_is_unpacked = d_is_unpacked || !d_has_packet; }

    //! The data bits of the packet that a packed decoder would cut off.
    int bits_cut_off() const { return is_packed() ? data_bits() % 8 : 0; }

    //! Says what is wrong with the packet, if anything.
    std::optional<std::string> complaint() const
    {
        if (!d_misfit)
            return std::nullopt;
        return fmt::format("a packet of {} data bits is no whole number of the code's "
                           "frames, which have {} data bits and {} coded bits",
                           *d_misfit, d_data_bits, d_coded_bits);
    }

    //! Rounded up, so that a truncated product with it is never a bit short. A packed
    //! encoder sizes its buffer by it, which must also hold the padding.
    double expansion()
    {
        d_is_unpacked = d_is_unpacked || d_has_packet;
        is_first(call::rate);
        return quotient(is_packed() ? whole_bytes(d_coded_bits) : d_coded_bits,
                        d_data_bits, true);
    }

    //! The same, but rounded down where the block compares a packet with its largest.
    double rate()
    {
        // Later versions of gr-fec ask for this and for both sizes before each packet,
        // and take any mismatch off its length. So the last packet's misfit must be
        // forgotten.
        if (std::exchange(d_misfit, std::nullopt))
            d_count = 1;
        const bool sizes_buffers = is_first(call::rate);
        return quotient(d_data_bits, d_coded_bits,
                        !sizes_buffers && d_first_call == call::rate);
    }

private:
    enum class call { none, resize, rate };

    bool is_packed() const { return d_first_call == call::rate && !d_is_unpacked; }
    static int whole_bytes(std::int64_t bits)
    {
        return static_cast<int>((bits + 7) / 8 * 8);
    }

    bool resize(unsigned packet_bits)
    {
        d_has_packet = true;
        // An async encoder's first packet looks like a tagged block's largest. That block
        // cuts a packet into frames by itself when it is refused.
        if (is_first(call::resize))
            return static_cast<int>(packet_bits) == d_data_bits;
        d_count = static_cast<int>(packet_bits / d_data_bits);
        d_misfit =
            packet_bits % d_data_bits == 0 ? std::nullopt : std::optional(packet_bits);
        return !d_misfit;
    }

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
    bool d_has_packet = false;
    bool d_is_unpacked = false;
    bool d_is_padded = false;
};

} // namespace gr::iterlink
