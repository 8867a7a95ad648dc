// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>
#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/frame_code.h>

#include <optional>

namespace gr::iterlink {

/*!
 * Trellis-coded modulation (TCM), from Ungerboeck, "Channel Coding with Multilevel/Phase
 * Signals". Each trellis step gives the label of one point, which should be labelled by
 * set partitioning. The trellis has no tail.
 *
 * With `turbo` it is the turbo TCM (TTCM) of Robertson and Woerz, "Bandwidth-Efficient
 * Turbo Trellis-Coded Modulation Using Punctured Component Codes". A second encoder takes
 * the steps through an odd-even interleaver, and gives the parity of the odd points. Only
 * TTCM iterates.
 */
class ITERLINK_API tcm_code final : public frame_code
{
public:
    /*!
     * \param parity_checks one polynomial for each bit of a label, as trellis::ungerboeck
     *        takes them
     * \param frame_points the points in a frame, from 1 to limits::coded_bits over the
     *        size of the constellation
     * \param turbo whether it is TTCM
     * \param interleaver_seed any number; it picks TTCM's interleaver
     */
    tcm_code(const std::vector<int>& parity_checks,
             int frame_points,
             bool turbo = false,
             std::uint64_t interleaver_seed = 0);

    int data_bits() const override { return d_encoder.data_bits(); }
    int coded_bits() const override { return d_encoder.coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> labels) const override;

private:
    std::unique_ptr<siso> receiver_for(const detector& detection,
                                       const loop_config& config,
                                       std::size_t frames) const override;

    trellis d_graph;
    int d_points;
    trellis_code d_encoder;
    std::optional<interleaver> d_order;
};

} // namespace gr::iterlink
