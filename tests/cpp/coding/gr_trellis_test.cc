// SPDX-License-Identifier: GPL-3.0-or-later
#include "decoding.h"
#include "gr_trellis_peer.h"

namespace gr::iterlink::testing {

static void check_against_gr_trellis(const trellis& graph,
                                     int steps,
                                     bcjr_algorithm algorithm,
                                     int warm_up,
                                     double tolerance)
{
    random_stream random(steps);
    llrs coded_prior =
        noisy_codeword(trellis_code(graph, steps), random_bits(random, steps), steps);
    coded_prior.resize(2 * steps);
    const llrs data_prior = random_llrs(random, steps, 0.5);
    const auto theirs = peers::run_gr_trellis(graph, algorithm == bcjr_algorithm::exact,
                                              steps, data_prior, coded_prior);
    const auto ours = decode(
        *make_bcjr(graph, { .steps = steps, .algorithm = algorithm, .warm_up = warm_up }),
        data_prior, coded_prior);
    assert_close(theirs.data_extrinsic, ours.data, tolerance);
    assert_close(theirs.coded_extrinsic, ours.coded, tolerance);
}

TEST(bcjr_agrees_with_gr_trellis_across_lanes_and_windows)
{
    for (const trellis& graph :
         { trellis::rsc(035, 023), trellis::convolutional({ 0133, 0171 }),
           trellis::rsc(031, 027) }) {
        for (const int steps : { 50, 333, 2048, 20011 }) {
            check_against_gr_trellis(graph, steps, bcjr_algorithm::exact, 240, 2e-3);
            check_against_gr_trellis(graph, steps, bcjr_algorithm::max_log, 240, 0);
        }
    }
}

} // namespace gr::iterlink::testing
