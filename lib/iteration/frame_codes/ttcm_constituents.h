// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/trellis/ttcm_kernels.h"

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>

#include <array>
#include <optional>

namespace gr::iterlink {

//! Both constituent decoders of a TTCM frame, through a kernel of ttcm_kernels.h.
class ttcm_constituents
{
public:
    //! It is empty for a trellis without such a kernel, and for an odd number of points.
    static std::optional<ttcm_constituents> make(const trellis& graph,
                                                 const interleaver& order);

    //! Starts a new frame.
    void reset();

    //! Each array is in the order sent, and has a spare point behind the frame's.
    void decode(std::size_t constituent,
                const float* likelihoods,
                const float* priors,
                float* extrinsics);

private:
    ttcm_constituents(simd::ttcm_kernel kernel,
                      const trellis& graph,
                      const interleaver& order);

    simd::ttcm_kernel d_kernel;
    std::size_t d_states;
    std::size_t d_points;
    std::size_t d_steps;
    std::size_t d_vectors;
    std::size_t d_edges; //!< of the windows
    std::array<std::vector<std::uint32_t>, 2> d_rows;
    std::array<std::vector<std::uint32_t>, 2> d_results;
    std::array<std::vector<float>, 2> d_edge_alphas;
    std::array<std::vector<float>, 2> d_edge_betas;
    simd::buffer<float> d_scratch;
};

} // namespace gr::iterlink
