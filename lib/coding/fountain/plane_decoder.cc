// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/fountain/plane_decoder.h"

#include "coding/llr.h"

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

//! Checks kept back to verify a solution, so that about 1 wrong solution in 2^24 passes.
constexpr std::size_t verification_checks = 24;
//! After this many failures in a row, the remaining planes would fail too.
constexpr int max_failures = 30;

} // namespace

plane_decoder::plane_decoder(const fountain_code& code,
                             std::span<const std::uint32_t> indices,
                             std::size_t planes,
                             std::size_t stride)
    : d_checks(code, indices),
      d_stride(stride),
      d_check_words(d_checks.of_packet[0].size()),
      d_unsolved_planes(d_checks.count >= verification_checks ? planes : 0),
      d_llrs(indices.size()),
      d_echelon(2 * d_check_words * sizeof(gf2_rows::word), d_checks.width + 2)
{
    std::iota(d_unsolved_planes.begin(), d_unsolved_planes.end(), 0);
    for (std::uint32_t packet = 0; packet < indices.size(); ++packet)
        if (gf2_rows::first_bit(d_checks.of_packet[packet]))
            d_checked.push_back(packet);
}

std::size_t plane_decoder::solve(std::span<const float> llrs, std::span<float> known)
{
    std::vector<std::size_t> failed;
    auto plane = d_unsolved_planes.begin();
    for (int failures = 0; plane != d_unsolved_planes.end() && failures < max_failures;
         ++plane) {
        for (const std::size_t packet : d_checked)
            d_llrs[packet] = clipped(llrs[packet * d_stride + *plane]);
        if (!solve_plane()) {
            failed.push_back(*plane);
            ++failures;
            continue;
        }
        failures = 0;
        for (const std::size_t packet : d_checked)
            known[packet * d_stride + *plane] =
                std::copysign(limits::llr, d_llrs[packet]);
    }
    const std::size_t solved = plane - d_unsolved_planes.begin() - failed.size();
    d_unsolved_planes.erase(d_unsolved_planes.begin(), plane);
    d_unsolved_planes.insert(d_unsolved_planes.end(), failed.begin(), failed.end());
    return solved;
}

//! Erases bits, the least reliable first, until errors among them can explain the
//! syndrome, and then corrects those errors. Returns whether it succeeded.
bool plane_decoder::solve_plane()
{
    const auto syndrome = d_echelon[d_checks.width];
    const auto row = d_echelon[d_checks.width + 1];
    std::fill(syndrome.begin(), syndrome.end(), gf2_rows::word{});
    std::vector<std::pair<float, std::uint32_t>> least_reliable;
    for (const std::uint32_t packet : d_checked) {
        if (!std::signbit(d_llrs[packet]))
            gf2_rows::add(syndrome, d_checks.of_packet[packet]);
        least_reliable.emplace_back(std::abs(d_llrs[packet]), packet);
    }
    const auto last =
        least_reliable.begin() + std::ptrdiff_t(d_checks.count - verification_checks);
    std::nth_element(least_reliable.begin(), last, least_reliable.end());
    std::sort(least_reliable.begin(), last);

    const std::size_t first_erased_bit = 128 * d_check_words;
    d_filled.assign(d_checks.width, 0);
    std::size_t erased = 0;
    for (; reduce(syndrome, erased); ++erased) {
        if (erased == d_checks.count - verification_checks)
            return false;
        std::fill(row.begin(), row.end(), gf2_rows::word{});
        gf2_rows::add(row, d_checks.of_packet[least_reliable[erased].second]);
        gf2_rows::flip(row, first_erased_bit + erased);
        if (const auto check = reduce(row, erased)) {
            std::copy(row.begin(), row.end(), d_echelon[*check].begin());
            d_filled[*check] = 1;
        }
    }
    for (std::size_t bit = 0; bit < erased; ++bit)
        if (gf2_rows::bit(syndrome, first_erased_bit + bit))
            d_llrs[least_reliable[bit].second] *= -1;
    return true;
}

//! Reduces `row` by the echelon form. Returns its first check that is not the leading one
//! of any row there, or nothing if all its checks cancel.
std::optional<std::size_t> plane_decoder::reduce(std::span<gf2_rows::word> row,
                                                 std::size_t erased) const
{
    const std::size_t end = d_check_words + erased / 128 + 1;
    for (std::size_t half = 0; half < 2 * d_check_words; ++half) {
        const std::size_t first = half / 2;
        for (std::uint64_t ones = row[first][half % 2]; ones != 0;) {
            const std::size_t check = 64 * half + std::countr_zero(ones);
            if (d_filled[check] == 0)
                return check;
            const auto known = d_echelon[check];
            ones ^= known[first][half % 2];
            gf2_rows::add(row.subspan(first), known.subspan(first, end - first));
        }
    }
    return std::nullopt;
}

} // namespace gr::iterlink
