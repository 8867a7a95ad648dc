// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/decoding/messages.h"

#include <array>
#include <bit>

/*!
 * The BCJR algorithm for the constituent codes of a turbo code. Each vector lane holds
 * one window of one word, and each trellis step is a row of one vector. Rows are aligned.
 *
 * The type of a message chooses the algorithm. With fixed_llr it is max-log-MAP. With
 * float it is exact MAP on likelihood ratios P(1) / P(0), which needs no logarithm or
 * exponential in the loop.
 */
namespace gr::iterlink::simd {

inline constexpr int most_rsc_memory = 6;
inline constexpr std::size_t most_rsc_parities = 3;

/*!
 * Max-log-MAP overestimates its extrinsic LLRs, so the other decoder takes them scaled
 * down (Vogt and Finger, "Improving the max-log-MAP turbo decoder").
 */
inline constexpr float max_log_extrinsic_scale = 0.75F;

/*!
 * A recursive systematic convolutional (RSC) code. A branch is the content of its shift
 * register with the newest bit on top. It leaves the state in its low `memory` bits, and
 * enters the state in its high ones.
 */
struct rsc_polynomials {
    unsigned feedback = 0;
    std::size_t parities = 0;
    std::array<unsigned, most_rsc_parities> forward{};

    constexpr int memory() const
    {
        return static_cast<int>(std::bit_width(feedback)) - 1;
    }

    //! The data bit of a branch in bit 0, and its parity bits above that.
    constexpr unsigned label(unsigned branch) const
    {
        unsigned bits = std::popcount(branch & feedback) & 1;
        for (std::size_t parity = 0; parity < parities; ++parity)
            bits |= (std::popcount(branch & forward[parity]) & 1) << (parity + 1);
        return bits;
    }

    bool operator==(const rsc_polynomials&) const = default;
};

//! The codes whose kernels are specialised: LTE's, CCSDS's and the usual one of 16
//! states.
inline constexpr std::array compiled_rsc_codes{ rsc_polynomials{ 013, 1, { 015 } },
                                                rsc_polynomials{ 023, 1, { 033 } },
                                                rsc_polynomials{ 035, 1, { 023 } } };

enum class rsc_job {
    //! Runs from the inner state metrics out to last_alpha and first_beta.
    warm_up,
    //! Runs from first_alpha and last_beta, for the extrinsic and the inner metrics.
    decode,
    //! Runs from inner_beta out to first_beta.
    warm_up_beta,
    //! As `decode`, but gives last_alpha and first_beta instead of the inner metrics.
    decode_and_carry
};

//! One vector of windows. Parity bit p has its rows `parity_stride` x p further on.
template <class Message>
struct rsc_windows {
    rsc_job job;
    std::size_t steps;
    std::size_t warm_up; //!< from 1 to `steps`
    const Message* systematic;
    const Message* prior; //!< the other decoder's extrinsic messages, not yet scaled
    const Message* parity;
    Message* extrinsic;
    Message* parity_extrinsic; //!< null if they are not wanted
    std::size_t parity_stride;

    //! The state metrics at the windows' ends, `edge_stride` from state to state. These
    //! need not be aligned.
    const Message* first_alpha;
    const Message* last_beta;
    Message* last_alpha;
    Message* first_beta;
    //! Those at `warm_up` steps before the windows' ends, and after their starts.
    Message* inner_alpha;
    Message* inner_beta;
    std::size_t edge_stride;

    Message* alphas; //!< scratch, with a row for each step and state

    //! How far on the next call's rows lie, so that they can be fetched meanwhile.
    std::size_t next_rows = 0;
};

void decode_rsc(const rsc_polynomials& code, const rsc_windows<fixed_llr>& windows);
void decode_rsc(const rsc_polynomials& code, const rsc_windows<float>& windows);

enum class convergence {
    //! No a posteriori LLR is near 0, so a CRC is worth computing.
    likely,
    //! The two decoders agree on every data bit, and every a posteriori LLR is so large
    //! that a further iteration would change no decision.
    sure
};

//! What a constituent decoder has taken and given, over `rows` rows.
template <class Message>
struct rsc_decisions {
    std::size_t rows;
    const Message* systematic;
    const Message* prior;
    const Message* extrinsic;
    const Message* is_data; //!< 1 for a data bit, and 0 for a tail bit or padding
    std::size_t words;      //!< as in words_of_lanes()
    convergence wanted;
};

//! The words among `pending` that have converged as far as is wanted.
std::uint64_t converged_words(const rsc_decisions<fixed_llr>& seen,
                              std::uint64_t pending);
std::uint64_t converged_words(const rsc_decisions<float>& seen, std::uint64_t pending);

} // namespace gr::iterlink::simd
