// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/ofdm/preamble.h"

#include "util/random.h"
#include "waveform/protected_bytes.h"

namespace gr::iterlink::ofdm::preamble {
namespace {

constexpr int copies = 4;

//! Coded bits are repeated in a circle. This puts a bit's copies far apart in frequency.
int item_of(int count)
{
    const int symbol = count / used;
    return symbol * used + (77 * (count % used) + 31 * symbol) % used;
}

} // namespace

int symbols_for(int bytes)
{
    return bytes == 0 ? 0
                      : (copies * protected_bytes::coded_bits(bytes) + used - 1) / used;
}

// Classes in turn would make each antenna's delays ambiguous.
int class_of(int index)
{
    static const std::array<int, used> shuffled = [] {
        constexpr std::uint64_t seed = 6;
        std::array<int, used> all{};
        for (int each = 0; each < used; ++each)
            all[each] = each % classes;
        random_stream(seed).shuffle(std::span<int>(all));
        return all;
    }();
    return shuffled[index];
}

std::vector<float> sign_changes(std::span<const std::uint8_t> bytes)
{
    if (bytes.empty())
        return {};
    const std::vector<std::uint8_t> coded = protected_bytes::encode(bytes);
    std::vector<float> signs(
        static_cast<std::size_t>(symbols_for(static_cast<int>(bytes.size()))) * used);
    for (int count = 0; count < std::ssize(signs); ++count)
        signs[item_of(count)] = coded[count % coded.size()] != 0 ? -1 : 1;
    return signs;
}

std::optional<std::vector<std::uint8_t>> decode(std::span<const sample> products,
                                                int bytes)
{
    std::vector<float> llrs(protected_bytes::coded_bits(bytes));
    for (int count = 0; count < symbols_for(bytes) * used; ++count)
        llrs[count % llrs.size()] -= products[item_of(count)].real();
    return protected_bytes::decode(std::move(llrs), bytes);
}

} // namespace gr::iterlink::ofdm::preamble
