// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>

#include <cstdint>
#include <memory>

namespace gr::iterlink {

class trellis_code;
class vlc_frame;

//! A forward error correction code for frames of one length. It is immutable, so blocks
//! and threads can share it.
class ITERLINK_API channel_code
{
public:
    using sptr = std::shared_ptr<const channel_code>;

    virtual ~channel_code() = default;

    //! The number of information bits in a frame.
    virtual int data_bits() const = 0;
    //! The number of coded bits in a frame.
    virtual int coded_bits() const = 0;

    /*!
     * Encodes one frame. Each byte holds one bit, in its least significant position.
     *
     * \param data data_bits() bytes.
     * \param coded Receives coded_bits() bytes.
     */
    virtual void encode(std::span<const std::uint8_t> data,
                        std::span<std::uint8_t> coded) const = 0;

    /*!
     * Makes a soft-in soft-out decoder. Each thread needs its own.
     *
     * \param frames How many frames come at a time, at least 1. It chooses the layout:
     * with 1 the decoder has one lane, and with more it may have up to most_lanes. Its
     *     decisions and its reports are the same in every layout.
     */
    std::unique_ptr<siso> make_decoder(std::size_t frames = 1) const
    {
        return decoder_for(frames);
    }

    /*!
     * Encodes 1 to 8 frames at once, with frame f in bit f of every byte and the further
     * bits zero. The spans must have the sizes of encode(). By default it calls encode()
     * for each frame.
     */
    virtual void encode_sliced(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded,
                               int frames) const;

    //! The code itself if it is a plain trellis code, and else null.
    virtual const trellis_code* as_trellis_code() const { return nullptr; }

    //! The frame of a source code that its data must be. It is null if any bits will do.
    virtual const vlc_frame* source_frame() const { return nullptr; }

private:
    virtual std::unique_ptr<siso> decoder_for(std::size_t frames) const = 0;
};

} // namespace gr::iterlink
