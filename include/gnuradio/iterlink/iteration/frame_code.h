// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/detection/detector.h>
#include <gnuradio/iterlink/iteration/iteration_loop.h>

namespace gr::iterlink {

class interleaved_code;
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
     * \param detection that of the signal, which must send the coded bits in whole blocks
     * \param config how long to iterate
     * \param frames as in channel_code::make_decoder()
     */
    std::unique_ptr<siso> make_receiver(const detector& detection,
                                        const loop_config& config,
                                        std::size_t frames = 1) const
    {
        return receiver_for(detection, config, frames);
    }

    //! As channel_code::encode_sliced().
    virtual void encode_sliced(std::span<const std::uint8_t> data,
                               std::span<std::uint8_t> coded,
                               int frames) const;

    //! The code itself if a frame is just a word of bits in some order, and else null.
    virtual const interleaved_code* as_interleaved_code() const { return nullptr; }

    //! As channel_code::source_frame().
    virtual const vlc_frame* source_frame() const { return nullptr; }

    //! The stages of the receiver. By default it has a demapper and no outer stage.
    virtual loop_stages make_loop_stages(const detector& detection) const
    {
        return { detection.make_stage(coded_bits()) };
    }

    //! The bits that the inner of those stages estimates, for data_bits() bits of `data`.
    virtual std::vector<std::uint8_t>
    inner_stage_data(std::span<const std::uint8_t> data) const
    {
        std::vector<std::uint8_t> coded(coded_bits());
        encode(data, coded);
        return coded;
    }

private:
    virtual std::unique_ptr<siso> receiver_for(const detector& detection,
                                               const loop_config& config,
                                               std::size_t frames) const = 0;
};

} // namespace gr::iterlink
