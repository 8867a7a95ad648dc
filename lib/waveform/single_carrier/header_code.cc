// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/header_code.h"

#include "simd/decisions.h"
#include "util/big_endian.h"
#include "util/bit_order.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

#include <boost/crc.hpp>

#include <algorithm>
#include <numeric>

namespace gr::iterlink::single_carrier::header_code {
namespace {

constexpr int crc_bytes = 3;
constexpr int segment_groups = segment / group;

trellis_code code_for(int bytes)
{
    return { trellis::convolutional({ 0133, 0171 }), 8 * (bytes + crc_bytes),
             bcjr_algorithm::max_log };
}

//! The number of pairs of segments. Both segments of a pair carry the same bits.
int pairs_for(int bytes)
{
    constexpr int tail_bits = 6;
    const int coded_bits = 2 * (8 * (bytes + crc_bytes) + tail_bits);
    return bytes == 0 ? 0 : (coded_bits + segment_groups - 2) / (segment_groups - 1);
}

//! The group whose sign a coded bit changes, in the first segment of its pair.
int group_of(int bit, int pairs)
{
    return bit % pairs * 2 * segment_groups + 1 + bit / pairs;
}

std::vector<std::uint8_t> with_crc(std::span<const std::uint8_t> bytes)
{
    boost::crc_optimal<24, 0x864cfb, 0xb704ce> crc;
    crc.process_bytes(bytes.data(), bytes.size());
    std::vector<std::uint8_t> checked(bytes.size() + crc_bytes);
    std::copy(bytes.begin(), bytes.end(), checked.begin());
    auto end = std::span(checked).last(crc_bytes);
    write_big_endian(end, crc_bytes, crc.checksum());
    return checked;
}

} // namespace

int symbols_for(int bytes) { return 2 * segment * pairs_for(bytes); }

void append(std::span<const std::uint8_t> bytes, std::vector<float>& signs)
{
    const int count = static_cast<int>(bytes.size());
    if (count == 0)
        return;
    const trellis_code code = code_for(count);
    std::vector<std::uint8_t> bits(code.data_bits());
    std::vector<std::uint8_t> coded(code.coded_bits());
    unpack_bytes(with_crc(bytes), bits);
    code.encode(bits, coded);
    std::vector<std::uint8_t> flips(symbols_for(count) / group);
    for (int bit = 0; bit < code.coded_bits(); ++bit)
        for (const int copy : { 0, segment_groups })
            flips[group_of(bit, pairs_for(count)) + copy] = coded[bit];
    for (std::size_t index = 0; index < flips.size(); ++index) {
        const float before = index % segment_groups == 0 ? 1 : signs.back();
        signs.insert(signs.end(), group, flips[index] != 0 ? -before : before);
    }
}

std::vector<sample> differential_correlations(antenna_inputs despread)
{
    std::vector<sample> correlations(despread[0].size() / group);
    for (const auto antenna : despread) {
        sample before = 0;
        for (std::size_t index = 0; index < correlations.size(); ++index) {
            const auto members = antenna.subspan(index * group, group);
            const sample sum = std::accumulate(members.begin(), members.end(), sample());
            correlations[index] +=
                index % segment_groups == 0 ? 0 : sum * std::conj(before);
            before = sum;
        }
    }
    return correlations;
}

std::optional<std::vector<std::uint8_t>> decode(std::span<const sample> correlations,
                                                int count)
{
    const trellis_code code = code_for(count);
    std::vector<float> llrs(code.coded_bits());
    double total = 0;
    for (int bit = 0; bit < code.coded_bits(); ++bit) {
        const int first = group_of(bit, pairs_for(count));
        total += std::abs(
            llrs[bit] =
                -(correlations[first] + correlations[first + segment_groups]).real());
    }
    // Max-log decoding does not depend on the scale, so any that fits its integers will
    // do.
    for (float& llr : llrs)
        llr = static_cast<float>(llr * 5.0 * code.coded_bits() / total);
    std::vector<float> decoded(code.data_bits());
    code.make_decoder()->update({ .coded_prior = llrs, .data_posterior = decoded });
    std::vector<std::uint8_t> checked(count + crc_bytes);
    simd::decide(decoded, checked);
    const std::vector<std::uint8_t> bytes(checked.begin(), checked.begin() + count);
    return with_crc(bytes) == checked ? std::optional(bytes) : std::nullopt;
}

} // namespace gr::iterlink::single_carrier::header_code
