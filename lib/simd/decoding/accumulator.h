// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"
#include "simd/kernel.h"

#include <array>
#include <cstdint>
#include <span>
#include <vector>

/*!
 * Sum-product decoding of repeat-accumulate codes, with no logarithm or exponential in
 * the loop. A bit's message is its likelihood ratio P(1) / P(0). Independent messages
 * multiply, and the XOR of two bits has the ratio (a + b) / (1 + a b). A relay that
 * decodes two codewords jointly has a pair of bits in place of each bit, and its message
 * is the pair's four probabilities.
 *
 * The messages stay in the accumulator's layout. A row has one trellis step of 32 tracks,
 * and track t is window t / frames of frame t % frames. The windows depend on the
 * code alone, so a frame decodes alike in a batch. Each 32 tracks are a bank, with all
 * their rows together. The stages on either side read and write the cells of their bits
 * in place.
 */
namespace gr::iterlink::simd {

struct accumulator_tracks {
    static constexpr std::size_t tracks = 32;
    static constexpr std::size_t pair_values = 4;

    std::size_t frames = 1;  //!< 1, or one for each float lane
    std::size_t values = 1;  //!< in a message: 1 or pair_values, each in its own vector
    std::size_t steps = 0;   //!< of a window
    std::size_t windows = 1; //!< of a frame
    std::size_t banks = 1;
    std::size_t repeats = 0; //!< 3 for pairs
    std::size_t point_bits = 1;
    /*!
     * For each vector of points the cell of each bit, and for each vector of data bits
     * the cell of each copy. A vector takes one cell for a batch, and else one for each
     * lane. Lanes past the frame's end have a cell behind the rows.
     */
    std::vector<std::uint32_t> point_cells;
    std::vector<std::uint32_t> copy_cells;

    // A priori messages to the accumulator, which its extrinsic messages replace.
    buffer<float> inputs;
    buffer<float> outputs;
    buffer<float> forward; //!< each state, as the steps before it see it

    //! Each value of the states at the start of each track, from the last iteration.
    using edge_states = std::array<std::vector<float>, pair_values>;
    edge_states first_alphas{};
    edge_states first_betas{};
    edge_states next_alphas{};
};

//! Which messages the accumulator replaces by its extrinsic ones.
enum class accumulator_side { inputs, outputs, both };

//! The BCJR algorithm.
extern dispatched<void(accumulator_tracks& code, accumulator_side wanted)>
    decode_accumulator;

//! The repetition code. The spans have the data's LLRs, or are empty. A pair of bits
//! takes no a priori LLRs, and gives those of its low bit.
extern dispatched<void(
    accumulator_tracks& code, std::span<const float> priors, std::span<float> extrinsics)>
    decode_copies;

// Between the LLRs of the coded bits and `outputs`, for points of one bit.
extern dispatched<void(std::span<const float> llrs, accumulator_tracks& code)>
    write_output_llrs;
extern dispatched<void(accumulator_tracks& code, std::span<float> llrs)> read_output_llrs;

} // namespace gr::iterlink::simd
