// SPDX-License-Identifier: GPL-3.0-or-later
// The soft-in soft-out decoder of a variable-length code (VLC). It is the BCJR algorithm
// on the bit-level trellis, whose states are the inner nodes of the code's tree
// (Balakirsky, "Joint source-channel coding with variable length codes").
#include "simd/bcjr/bcjr_tree.h"
#include "simd/llrs.h"

#include <gnuradio/iterlink/coding/source/vlc_frame.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

simd::section_table table_of(const variable_length_code& code)
{
    simd::section_table table{
        { .states = code.tree().size(), .coded_bits = 1, .labels = { 0, 1 } }
    };
    for (const auto& branches : code.tree()) {
        simd::tree_node& node = table.tree.emplace_back();
        for (const int bit : { 0, 1 }) {
            node.next[bit] = std::max(0, branches[bit].node);
            node.probabilities[bit] = static_cast<float>(branches[bit].probability);
            node.ending_probabilities[bit] =
                branches[bit].node == 0 ? node.probabilities[bit] : 0;
        }
    }
    return table;
}

} // namespace

class vlc_frame::decoder final : public siso
{
public:
    explicit decoder(const vlc_frame& frame)
        : siso({ std::size_t(frame.data_bits()), std::size_t(frame.data_bits()) }),
          d_frame(frame),
          d_table(table_of(frame.code())),
          d_longest(frame.code().longest()),
          d_priors(frame.data_bits()),
          d_extrinsics(d_priors.size())
    {
    }

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        simd::add_llrs(io.coded_prior, io.data_prior, d_priors);
        compute_extrinsics();
        simd::add_llrs(d_extrinsics, io.coded_prior, io.data_extrinsic);
        simd::add_llrs(d_extrinsics, io.data_prior, io.coded_extrinsic);
    }

    //! The extrinsic LLRs of the codewords, of the padding and of the length field.
    void compute_extrinsics()
    {
        const auto [length, margin] = d_frame.read_length(d_priors);
        if (length > 0)
            simd::decode_tree(
                d_table,
                { .steps = static_cast<std::size_t>(length),
                  .warm_up = static_cast<std::size_t>(std::min(16 * d_longest, 256)),
                  .first_state = 0,
                  .last_state = 0,
                  .data_prior = {},
                  .coded_prior = std::span(d_priors).first(length),
                  .data_extrinsic = {},
                  .coded_extrinsic = std::span(d_extrinsics).first(length) },
                d_scratch);
        // The last bits are no more reliable than the estimated length. Limiting their
        // LLRs lets a later iteration correct a wrong length.
        for (int bit = std::max(0, length - 2 * d_longest); bit < length; ++bit)
            d_extrinsics[bit] = std::clamp(d_extrinsics[bit], -margin, margin);
        const int field = d_frame.capacity();
        std::fill(&d_extrinsics[length], &d_extrinsics[field], -margin);
        for (int bit = field; bit < std::ssize(d_extrinsics); ++bit)
            d_extrinsics[bit] =
                d_frame.length_llr(d_priors, (bit - field) % d_frame.d_length_bits) -
                d_priors[bit];
    }

    vlc_frame d_frame;
    simd::section_table d_table;
    int d_longest;
    simd::buffer<float> d_priors;
    simd::buffer<float> d_extrinsics;
    simd::buffer<std::byte> d_scratch;
};

std::unique_ptr<siso> vlc_frame::decoder_for(std::size_t /*frames*/) const
{
    return std::make_unique<decoder>(*this);
}

} // namespace gr::iterlink
