// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

namespace gr::iterlink {

/*!
 * I/Q (component) interleaving. The imaginary part of each point is sent at another time
 * than its real part, so that the two fade independently. The points must form a grid, as
 * QPSK and QAM do. The parts of two points are then a point again, and an ordinary
 * modulator can send it.
 */
class ITERLINK_API iq_interleaved_code final : public frame_code
{
public:
    /*!
     * \param inner the code whose points are split
     * \param points its constellation, with one symbol a point
     * \param interleaver_seed any number; it picks the permutation of the imaginary parts
     */
    iq_interleaved_code(frame_code::sptr inner,
                        const constellation& points,
                        std::uint64_t interleaver_seed = 0);

    int data_bits() const override { return d_inner->data_bits(); }
    int coded_bits() const override { return d_inner->coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> labels) const override;
    const vlc_frame* source_frame() const override { return d_inner->source_frame(); }

private:
    std::unique_ptr<siso> receiver_for(const detector& detection,
                                       const loop_config& config,
                                       std::size_t frames) const override;

    frame_code::sptr d_inner;
    constellation d_points;
    std::vector<std::uint8_t>
        d_mixed; //!< by the label of the real part, then of the imaginary
    std::vector<std::uint32_t> d_sources; //!< whose imaginary part each point takes
};

} // namespace gr::iterlink
