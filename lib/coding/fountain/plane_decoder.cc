// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/plane_decoder.h"

#include "coding/llr.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace gr::iterlink {
namespace {

//! Checks kept back to verify a solution, so that about 1 wrong solution in 2^24 passes.
constexpr std::size_t verification_checks = 24;
//! After this many failures in a row, the remaining planes would fail too.
constexpr int max_failures = 30;

//! Calls visit(plane, packet), in an order that keeps both layouts in the cache.
template <class Visit>
void each_bit(std::span<const std::size_t> planes,
              std::span<const std::uint32_t> packets,
              const Visit& visit)
{
    constexpr std::size_t together = 32;
    for (; !packets.empty();
         packets = packets.subspan(std::min(together, packets.size())))
        for (const std::size_t plane : planes)
            for (const std::size_t packet :
                 packets.first(std::min(together, packets.size())))
                visit(plane, packet);
}

} // namespace

plane_decoder::plane_decoder(const fountain_code& code,
                             std::span<const std::uint32_t> indices,
                             std::size_t planes,
                             std::size_t stride)
    : d_checks(code, indices),
      d_stride(stride),
      d_unsolved_planes(d_checks.count >= verification_checks ? planes : 0),
      d_llrs(d_unsolved_planes.size(), std::vector<float>(indices.size())),
      d_echelon(d_checks.of_packet[0].size() * sizeof(gf2_rows::word),
                d_checks.width + 2),
      d_leading(sizeof(gf2_rows::word), d_checks.width)
{
    std::iota(d_unsolved_planes.begin(), d_unsolved_planes.end(), 0);
    for (std::uint32_t packet = 0; packet < indices.size(); ++packet)
        if (gf2_rows::first_bit(d_checks.of_packet[packet]))
            d_checked.push_back(packet);
}

std::size_t
plane_decoder::solve(std::span<const float> llrs, std::span<float> known, bool comes_back)
{
    std::vector<std::size_t> solved = d_unsolved_planes;
    each_bit(d_unsolved_planes, d_checked, [&](std::size_t plane, std::size_t packet) {
        d_llrs[plane][packet] = llrs[packet * d_stride + plane];
    });
    // With some planes known, the inner decoder soon removes most of the others' errors.
    const std::size_t most_erased = d_checks.count - verification_checks;
    if (comes_back)
        try_planes(most_erased / 4);
    if (!comes_back || 5 * d_unsolved_planes.size() > 4 * solved.size())
        try_planes(most_erased);

    std::erase_if(solved, [&](std::size_t plane) {
        return std::count(d_unsolved_planes.begin(), d_unsolved_planes.end(), plane) > 0;
    });
    each_bit(solved, d_checked, [&](std::size_t plane, std::size_t packet) {
        known[packet * d_stride + plane] =
            std::copysign(limits::llr, d_llrs[plane][packet]);
    });
    return solved.size();
}

//! Those that fail go to the back of the queue.
void plane_decoder::try_planes(std::size_t most_erased)
{
    std::vector<std::size_t> failed;
    auto plane = d_unsolved_planes.begin();
    for (int failures = 0; plane != d_unsolved_planes.end() && failures < max_failures;
         ++plane) {
        if (solve_plane(d_llrs[*plane], most_erased)) {
            failures = 0;
        } else {
            failed.push_back(*plane);
            ++failures;
        }
    }
    d_unsolved_planes.erase(d_unsolved_planes.begin(), plane);
    d_unsolved_planes.insert(d_unsolved_planes.end(), failed.begin(), failed.end());
}

//! A counting sort, to a 128th of an LLR.
void plane_decoder::order_by_magnitude(std::span<const float> llrs)
{
    constexpr int steps = 128;
    constexpr auto levels = static_cast<int>(steps * limits::llr);
    const auto level_of = [&](std::uint32_t packet) {
        return static_cast<int>(steps * std::abs(clipped(llrs[packet])));
    };
    std::array<std::uint32_t, levels + 2> starts{};
    for (const std::uint32_t packet : d_checked)
        ++starts[level_of(packet) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    d_least_reliable.resize(d_checked.size());
    for (const std::uint32_t packet : d_checked)
        d_least_reliable[starts[level_of(packet)]++] = packet;
}

//! Erases bits, the least reliable first, until errors among them can explain the
//! syndrome, and then corrects those errors. Returns whether it succeeded.
bool plane_decoder::solve_plane(std::span<float> llrs, std::size_t most_erased)
{
    const auto syndrome = d_echelon[d_checks.width];
    const auto row = d_echelon[d_checks.width + 1];
    std::fill(syndrome.begin(), syndrome.end(), gf2_rows::word{});
    std::vector<std::uint32_t> ones(d_checked.size());
    std::size_t count = 0;
    for (const std::uint32_t packet : d_checked) {
        ones[count] = packet;
        count += std::signbit(llrs[packet]) ? 0 : 1;
    }
    // A few rows at a time, which then stay in the cache for all their words.
    constexpr std::size_t together = 64;
    for (std::size_t first = 0; first < count; first += together)
        d_checks.of_packet.add_long_rows(
            std::span(ones).subspan(first, std::min(together, count - first)), syndrome);
    if (!gf2_rows::first_bit(syndrome))
        return true;
    order_by_magnitude(llrs);

    // Each row of the echelon form is an erased bit's checks plus some earlier rows.
    struct pivot {
        std::size_t check;
        std::uint32_t packet;
        std::size_t first_added;
    };
    std::vector<pivot> pivots;
    std::vector<std::uint32_t> added;
    std::vector<std::uint32_t> in_syndrome;
    d_filled.assign(d_checks.width, 0);
    std::size_t erased = 0;
    for (auto open = reduce(syndrome, in_syndrome); open;) {
        if (erased == most_erased)
            return false;
        const std::uint32_t packet = d_least_reliable[erased++];
        const std::size_t first_added = added.size();
        std::copy_n(d_checks.of_packet[packet].begin(), row.size(), row.begin());
        const auto check = reduce(row, added);
        if (!check) {
            added.resize(first_added);
            continue;
        }
        std::copy(row.begin(), row.end(), d_echelon[*check].begin());
        d_leading[*check][0] = row[*check / 128];
        d_filled[*check] = 1;
        pivots.push_back({ *check, packet, first_added });
        if (check == open)
            open = reduce(syndrome, in_syndrome);
    }

    std::vector<std::uint8_t> is_wrong(d_checks.width);
    for (const std::uint32_t check : in_syndrome)
        is_wrong[check] ^= 1;
    for (; !pivots.empty(); added.resize(pivots.back().first_added), pivots.pop_back()) {
        if (is_wrong[pivots.back().check] == 0)
            continue;
        llrs[pivots.back().packet] *= -1;
        for (const std::uint32_t check :
             std::span(added).subspan(pivots.back().first_added))
            is_wrong[check] ^= 1;
    }
    return true;
}

//! Reduces `row` by the echelon form, and appends the rows that it added. Returns its
//! first check that is not the leading one of any row there, or nothing if all its checks
//! cancel.
std::optional<std::size_t> plane_decoder::reduce(std::span<gf2_rows::word> row,
                                                 std::vector<std::uint32_t>& added) const
{
    std::array<std::uint32_t, 128> listed;
    for (std::size_t index = 0; index < row.size(); ++index) {
        // One word tells which rows to add, and their other words are then summed at
        // once.
        std::optional<std::size_t> open;
        std::size_t count = 0;
        gf2_rows::word word = row[index];
        for (std::size_t half = 0; half < 2 && !open; ++half)
            for (std::uint64_t ones = word[half]; ones != 0;) {
                const std::size_t check =
                    128 * index + 64 * half + std::countr_zero(ones);
                if (d_filled[check] == 0) {
                    open = check;
                    break;
                }
                ones ^= d_leading[check][0][half];
                word ^= d_leading[check][0];
                listed[count++] = check;
            }
        row[index] = word;
        d_echelon.add_long_rows(std::span(listed).first(count), row, index + 1);
        added.insert(added.end(), listed.begin(), listed.begin() + count);
        if (open)
            return open;
    }
    return std::nullopt;
}

} // namespace gr::iterlink
