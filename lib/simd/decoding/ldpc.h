// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/batch.h"
#include "simd/decoding/quasi_cyclic.h"

#include <vector>

// Layered belief propagation for LDPC codes (Hocevar, "A Reduced Complexity Decoder
// Architecture via Layered Decoding of LDPC Codes"). `totals` holds each variable node's
// a posteriori LLR, and `messages` the latest check-to-variable message on each edge.
// Both must be aligned for vectors.
namespace gr::iterlink::simd {

//! An LLR up to this size counts as 0, since rounding leaves about this much where
//! nothing is known.
inline constexpr float undecided_llr = 1e-5F;
/*!
 * The steps of a fixed_llr in one unit of an LLR. Weak messages matter, and the usual 16
 * would cost 0.02 dB. With this number, the sum-product rule's approximation needs no
 * coefficient.
 */
inline constexpr float ldpc_llr_steps = 58;
//! Those of a byte_llr. Low rates would gain from more, and high rates from a wider
//! range.
inline constexpr float byte_llr_steps = 20.0F / 3;

template <class Message>
inline constexpr float steps_of = sizeof(Message) == 1   ? byte_llr_steps
                                  : sizeof(Message) == 2 ? ldpc_llr_steps
                                                         : 1;

enum class check_rule { sum_product, min_sum };

//! Checks of one degree that share no variable. Their order among themselves then has no
//! effect, so a layout may update them at once or in turn.
struct check_layer {
    static constexpr std::size_t most_checks = 128;

    std::size_t weight;
    std::vector<std::uint32_t> variables; //!< check after check

    std::size_t checks() const { return variables.size() / weight; }
};
using check_layers = std::span<const check_layer>;

struct iterated_lanes {
    lane_mask active; //!< the others keep their messages
    lane_mask fresh;  //!< these start a word, and ignore their messages
};

//! The kernels of one rule and one format of messages. They all compute the same values.
template <class Message>
struct ldpc_kernels {
    //! It clips the LLRs.
    void (*from_llrs)(std::span<const float> llrs, std::span<Message> totals);
    //! The totals less the a priori LLRs, which may be empty. In the `certain` lanes, a
    //! total other than 0 gives the largest magnitude instead.
    void (*to_extrinsics)(const Message* totals,
                          std::span<const float> priors,
                          std::size_t lanes,
                          lane_mask certain,
                          std::span<float> extrinsics);

    //! Keeps the sum of the messages to each bit, but for the `fresh` vector lanes.
    void (*replace_priors)(const Message* earlier,
                           const Message* priors,
                           lane_mask fresh,
                           std::span<Message> totals);

    //! One iteration with a word in each lane, and one vector for each variable.
    void (*iterate_rows)(check_layers,
                         iterated_lanes,
                         Message* totals,
                         Message* messages);
    //! The lanes among `pending` whose signs satisfy every check.
    lane_mask (*satisfied_rows)(check_layers, const Message* totals, lane_mask pending);

    //! One layer of one word, with its checks in the lanes. The messages are padded to
    //! whole vectors, and the masks have a bit for each vector lane.
    void (*update_layer)(const check_layer&,
                         iterated_lanes,
                         Message* totals,
                         Message* messages);

    //! One block row of a quasi-cyclic code. The masks have a bit for each vector lane.
    void (*update_block_row)(const qc_layer&,
                             iterated_lanes,
                             qc_columns<Message>&,
                             Message* messages);
    //! The vector lanes in which one of its checks fails, or has an LLR of 0.
    lane_mask (*failed_block_row)(const qc_layer&, const qc_columns<Message>&);
};

//! For a float, a fixed_llr or a byte_llr. The rule of a byte_llr is always min-sum.
template <class Message>
ldpc_kernels<Message> choose_ldpc_kernels(check_rule rule);

} // namespace gr::iterlink::simd
