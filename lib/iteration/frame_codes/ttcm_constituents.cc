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
    return ttcm_constituents(kernel, order, std::size_t{ 1 } << graph.data_bits());
}

ttcm_constituents::ttcm_constituents(simd::ttcm_kernel kernel,
                                     const interleaver& order,
                                     std::size_t words)
    : d_kernel(kernel)
{
    // In steps. A window's metrics fit in the second-level cache. State metrics converge
    // sooner where each state has many branches.
    constexpr std::size_t longest_share = 320;
    const std::size_t warm_up = words > 2 ? 24 : 48;
    const std::size_t points = order.size();
    const std::size_t lanes = simd::lanes_of(sizeof(float));
    d_vectors = (points - 1) / (lanes * longest_share) + 1;
    const std::size_t share = 2 * ((points / 2 - 1) / (lanes * d_vectors) + 1);
    d_steps = std::min(points, share + 2 * warm_up);

    d_wanted.assign(d_vectors, { d_steps, 0 });
    const std::vector<std::uint32_t> sources = order.sources();
    for (std::size_t side = 0; side < 2; ++side) {
        d_rows[side].resize(d_vectors * d_steps * lanes);
        d_results[side].resize(d_rows[side].size());
        for (std::size_t window = 0; window < d_vectors * lanes; ++window) {
            const std::size_t first =
                std::min(std::max(window * share, warm_up) - warm_up, points - d_steps);
            if (first == 0)
                d_at_start = window + 1;
            for (std::size_t step = first; step < first + d_steps; ++step) {
                const std::size_t cell =
                    (window / lanes * d_steps + step - first) * lanes + window % lanes;
                d_rows[side][cell] = words * (side == 0 ? step : sources[step]);
                d_results[side][cell] =
                    step / share == window ? d_rows[side][cell] : words * points;
                if (auto& [from, to] = d_wanted[window / lanes]; step / share == window) {
                    from = std::min(from, step - first);
                    to = std::max(to, step - first);
                }
            }
        }
    }
}

void ttcm_constituents::decode(std::size_t constituent,
                               const float* likelihoods,
                               const float* priors,
                               float* extrinsics)
{
    d_kernel({ .steps = d_steps,
               .vectors = d_vectors,
               .at_start = d_at_start,
               .rows = d_rows[constituent].data(),
               .results = d_results[constituent].data(),
               .wanted = d_wanted.data(),
               .observed = constituent,
               .likelihoods = likelihoods,
               .priors = priors,
               .extrinsics = extrinsics },
             d_scratch);
}

} // namespace gr::iterlink
