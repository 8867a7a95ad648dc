// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/long_frames/rsc_stream.h"

#include "coding/trellis/shift_register.h"
#include "simd/batch.h"

#include <algorithm>

namespace gr::iterlink {

std::optional<simd::rsc_polynomials> rsc_stream::polynomials_of(const trellis_code& code)
{
    if (code.config().algorithm == bcjr_algorithm::max_log ||
        code.config().last_state != 0)
        return std::nullopt;
    for (const simd::rsc_polynomials& known : simd::compiled_rsc_codes)
        if (code.graph() ==
            to_trellis(shift_register::recursive{ static_cast<int>(known.feedback),
                                                  static_cast<int>(known.forward[0]) }))
            return known;
    return std::nullopt;
}

rsc_stream::rsc_stream(const trellis_code& code)
    : d_code(polynomials_of(code).value()),
      d_lanes(simd::lanes_of(sizeof(float))),
      d_warm_up(std::min<std::size_t>(
          std::max(bcjr_warm_up(code.graph()), code.config().warm_up), window)),
      d_windows((code.coded_bits() / 2 - 1) / (window * d_lanes) + 1),
      d_lane_steps(d_windows * window),
      d_extrinsics(2 * window * d_lanes),
      d_alphas(window * code.graph().states() * d_lanes),
      d_spare(2 * window),
      d_uniform(code.graph().states() * d_lanes, 1)
{
    d_received.fill(d_extrinsics);
    d_data_priors.fill(simd::buffer<float>(window * d_lanes));
    reset();
}

void rsc_stream::reset()
{
    pass_between_lanes(d_uniform, d_first_alpha, true);
    pass_between_lanes(d_uniform, d_last_beta, false);
}

// The frame starts and ends in state 0.
void rsc_stream::pass_between_lanes(const simd::buffer<float>& from,
                                    simd::buffer<float>& to,
                                    bool upwards) const
{
    to = from;
    for (auto row = to.begin(); row != to.end(); row += std::ptrdiff_t(d_lanes)) {
        const std::span lanes(row, d_lanes);
        (upwards ? lanes.back() : lanes.front()) = row == to.begin() ? 1 : 0;
        std::rotate(lanes.begin(), upwards ? lanes.end() - 1 : lanes.begin() + 1,
                    lanes.end());
    }
}

double rsc_stream::decode(const messages& frame)
{
    if (frame.data_prior.empty())
        for (auto& priors : d_data_priors)
            std::fill(priors.begin(), priors.end(), 1.0F);
    double errors = 0;
    frame.coded.open(message_store::decoder, true);
    read(frame, 0);
    d_alpha = d_first_alpha;
    for (std::size_t number = 0; number < d_windows; ++number) {
        const std::size_t own = number % 2;
        d_beta = number + 1 == d_windows ? d_last_beta : d_uniform;
        if (number + 1 < d_windows) {
            read(frame, number + 1);
            run(simd::rsc_job::warm_up_beta, d_received[1 - own], d_data_priors[1 - own]);
        }
        run(simd::rsc_job::decode_and_carry, d_received[own], d_data_priors[own]);
        if (number == 0)
            pass_between_lanes(d_beta, d_last_beta, false);
        errors += write(frame, number);
    }
    frame.coded.close();
    pass_between_lanes(d_alpha, d_first_alpha, true);
    return errors;
}

void rsc_stream::run(simd::rsc_job job,
                     const simd::buffer<float>& received,
                     const simd::buffer<float>& data_prior)
{
    const std::size_t parity = window * d_lanes;
    simd::decode_rsc(d_code,
                     simd::rsc_windows<float>{ .job = job,
                                               .steps = window,
                                               .warm_up = d_warm_up,
                                               .systematic = received.data(),
                                               .prior = data_prior.data(),
                                               .parity = &received[parity],
                                               .extrinsic = d_extrinsics.data(),
                                               .parity_extrinsic = &d_extrinsics[parity],
                                               .parity_stride = 0,
                                               .first_alpha = d_alpha.data(),
                                               .last_beta = d_beta.data(),
                                               .last_alpha = d_alpha.data(),
                                               .first_beta = d_beta.data(),
                                               .inner_alpha = nullptr,
                                               .inner_beta = d_uniform.data(),
                                               .edge_stride = d_lanes,
                                               .alphas = d_alphas.data() });
}

template <class Float>
std::vector<Float*> rsc_stream::starts_in(std::span<Float> llrs, std::size_t number)
{
    std::vector<Float*> starts;
    for (std::size_t first = number * window; starts.size() < d_lanes;
         first += d_lane_steps)
        starts.push_back(first + window <= llrs.size()
                             ? &llrs[first]
                             : &d_spare[first < llrs.size() ? 0 : window]);
    return starts;
}

void rsc_stream::read(const messages& frame, std::size_t number)
{
    simd::buffer<float>& received = d_received[number % 2];
    simd::load_ratios(frame.coded.cells_from(number * received.size()), received);
    if (frame.data_prior.empty())
        return;
    const auto rest = frame.data_prior.last(frame.data_prior.size() % window);
    std::fill(std::copy(rest.begin(), rest.end(), d_spare.begin()), d_spare.end(), 0.0F);
    simd::buffer<float>& priors = d_data_priors[number % 2];
    simd::starts_to_rows(starts_in(frame.data_prior, number), priors);
    simd::to_likelihood_ratios(priors, priors);
}

float rsc_stream::write(const messages& frame, std::size_t number)
{
    const auto systematic = std::span(d_extrinsics).first(window * d_lanes);
    simd::short_ratio* out = frame.coded.cells_from(number * d_extrinsics.size());
    simd::store_ratios(
        systematic, frame.data_prior.empty() ? nullptr : d_data_priors[number % 2].data(),
        out);
    simd::store_ratios(std::span(d_extrinsics).subspan(systematic.size()), nullptr,
                       out + systematic.size());
    if (frame.data_extrinsic.empty())
        return 0;
    const float errors = simd::products_to_llrs(systematic, d_received[number % 2].data(),
                                                systematic.data());
    simd::rows_to_starts(systematic, starts_in(frame.data_extrinsic, number));
    const auto rest = frame.data_extrinsic.last(frame.data_extrinsic.size() % window);
    if (frame.data_extrinsic.size() / window % d_windows == number)
        std::copy_n(d_spare.begin(), rest.size(), rest.begin());
    return errors;
}

} // namespace gr::iterlink
