// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/frame_codes/ttcm_constituents.h"

#include "simd/decoding/messages.h"

#include <algorithm>

namespace gr::iterlink {

std::optional<ttcm_constituents> ttcm_constituents::make(const trellis& graph,
                                                         const interleaver& order)
{
    const simd::ttcm_kernel kernel = simd::choose_ttcm_kernel(graph);
    if (kernel == nullptr || order.size() % 2 != 0)
        return std::nullopt;
    return ttcm_constituents(kernel, graph, order);
}

ttcm_constituents::ttcm_constituents(simd::ttcm_kernel kernel,
                                     const trellis& graph,
                                     const interleaver& order)
    : d_kernel(kernel),
      d_states(graph.states()),
      d_points(order.size())
{
    // In steps. A window's metrics fit in the second-level cache. What is known crosses
    // only one edge in each iteration, so short windows would need more iterations.
    constexpr std::size_t longest = 320;
    constexpr std::size_t shortest = 64;
    const std::size_t words = std::size_t{ 1 } << graph.data_bits();
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    d_vectors = (d_points - 1) / (lanes * longest) + 1;
    d_steps = std::max(2 * ((d_points / 2 - 1) / (lanes * d_vectors) + 1),
                       std::min(shortest, d_points));
    d_edges = d_vectors * lanes + 1;

    const std::vector<std::uint32_t> sources = order.sources();
    for (std::size_t side = 0; side < 2; ++side) {
        d_rows[side].assign(d_vectors * d_steps * lanes, 0);
        d_results[side].assign(d_rows[side].size(), words * d_points);
        for (std::size_t step = 0; step < d_points; ++step) {
            const std::size_t window = step / d_steps;
            const std::size_t cell =
                (window / lanes * d_steps + step % d_steps) * lanes + window % lanes;
            d_rows[side][cell] = words * (side == 0 ? step : sources[step]);
            d_results[side][cell] = d_rows[side][cell];
        }
    }
    reset();
}

void ttcm_constituents::reset()
{
    for (std::size_t side = 0; side < 2; ++side) {
        d_edge_betas[side].assign(d_states * d_edges, 1);
        d_edge_alphas[side] = d_edge_betas[side];
        for (std::size_t state = 1; state < d_states; ++state)
            d_edge_alphas[side][state * d_edges] = 0;
    }
}

void ttcm_constituents::decode(std::size_t constituent,
                               const float* likelihoods,
                               const float* priors,
                               float* extrinsics)
{
    d_kernel({ .steps = d_steps,
               .vectors = d_vectors,
               .points = d_points,
               .rows = d_rows[constituent].data(),
               .results = d_results[constituent].data(),
               .edge_alphas = d_edge_alphas[constituent].data(),
               .edge_betas = d_edge_betas[constituent].data(),
               .observed = constituent,
               .likelihoods = likelihoods,
               .priors = priors,
               .extrinsics = extrinsics },
             d_scratch);
}

} // namespace gr::iterlink
