// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/single_carrier/header_code.h"

#include "waveform/protected_bytes.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink::single_carrier::header_code {
namespace {

constexpr int segment_groups = segment / group;

//! The number of pairs of segments. Both segments of a pair carry the same bits.
int pairs_for(int bytes)
{
    const int coded_bits = protected_bytes::coded_bits(bytes);
    return bytes == 0 ? 0 : (coded_bits + segment_groups - 2) / (segment_groups - 1);
}

//! The group whose sign a coded bit changes, in the first segment of its pair.
int group_of(int bit, int pairs)
{
    return bit % pairs * 2 * segment_groups + 1 + bit / pairs;
}

} // namespace

int symbols_for(int bytes) { return 2 * segment * pairs_for(bytes); }

void append(std::span<const std::uint8_t> bytes, std::vector<float>& signs)
{
    const int count = static_cast<int>(bytes.size());
    if (count == 0)
        return;
    const std::vector<std::uint8_t> coded = protected_bytes::encode(bytes);
    std::vector<std::uint8_t> flips(symbols_for(count) / group);
    for (int bit = 0; bit < std::ssize(coded); ++bit)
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
    std::vector<float> llrs(protected_bytes::coded_bits(count));
    for (int bit = 0; bit < std::ssize(llrs); ++bit) {
        const int first = group_of(bit, pairs_for(count));
        llrs[bit] = -(correlations[first] + correlations[first + segment_groups]).real();
    }
    return protected_bytes::decode(std::move(llrs), count);
}

} // namespace gr::iterlink::single_carrier::header_code
