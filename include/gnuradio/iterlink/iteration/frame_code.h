// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/iteration_loop.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

namespace gr::iterlink {

class batch_loop;
class channel_code;
class vlc_frame;

//! A receiver's outermost loop, taken apart so that an EXIT chart can measure each stage.
struct loop_stages {
    struct outer_stage {
        std::unique_ptr<siso> decoder;
        //! For each of its coded bits, the index of that bit in the inner stage's data.
        std::vector<std::uint32_t> indices;
    };

    std::unique_ptr<siso> inner;
    //! One for each level of the code. There are none if the loop exchanges no bits.
    std::vector<outer_stage> outers{};
    //! Whether `inner` is the demapper alone, without a decoder.
    bool inner_is_demapper = true;
};

//! All that lies between a frame's data and the modulator's labels. It is immutable.
class ITERLINK_API frame_code
{
public:
    using sptr = std::shared_ptr<const frame_code>;

    virtual ~frame_code() = default;

    virtual int data_bits() const = 0;
    virtual int coded_bits() const = 0;
    //! The data bits of each protection level. It is empty unless the code has levels.
    virtual std::vector<int> level_bits() const { return {}; }

    /*!
     * \param data data_bits() bits, one in each byte
     * \param coded gets coded_bits() bits, in the order that the modulator takes them
     */
    virtual void encode(std::span<const std::uint8_t> data,
                        std::span<std::uint8_t> coded) const = 0;

    /*!
     * The stage from a frame's observations to its data.
     *
     * \param signal how the coded bits were sent, in a whole number of its blocks
     * \param config how long to iterate
     */
    virtual std::unique_ptr<iterative_stage>
    make_receiver(const space_time_code& signal, const loop_config& config) const = 0;

    //! As channel_code::encode_sliced().
    virtual void encode_sliced(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded,
                               int frames) const;

    //! For the kit's own codes: the receiver's loop for so many frames side by side, or
    //! else null.
    virtual std::unique_ptr<batch_loop> make_batch_loop(const space_time_code& signal,
                                                        std::size_t lanes) const;

    //! The code, if a frame is just its coded bits in some order, and else null.
    virtual const channel_code* as_channel_code() const { return nullptr; }

    //! As channel_code::source_frame().
    virtual const vlc_frame* source_frame() const { return nullptr; }

    //! The stages of the receiver. By default it has a demapper and no outer stage.
    virtual loop_stages make_loop_stages(const space_time_code& signal) const
    {
        return { signal.make_demapper(coded_bits()) };
    }

    //! The bits that the inner of those stages estimates, for data_bits() bits of `data`.
    virtual std::vector<std::uint8_t>
    inner_stage_data(std::span<const std::uint8_t> data) const
    {
        std::vector<std::uint8_t> coded(coded_bits());
        encode(data, coded);
        return coded;
    }
};

} // namespace gr::iterlink
