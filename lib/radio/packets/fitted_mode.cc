// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/fitted_mode.h"

#include "coding/nr/nr_sizes.h"
#include "links/modem_parts.h"
#include "util/checks.h"

#include <gnuradio/iterlink/coding/turbo/turbo_codes.h>

#include <algorithm>
#include <array>

namespace gr::iterlink {
namespace {

// The order of these tables is part of the format.
enum fitted_family { nr_family, lte_family };
constexpr std::array<std::string_view, 4> fitted_families{ "nr-ldpc", "turbo:lte",
                                                           "turbo:13,15", "turbo:23,33" };
constexpr std::array<std::string_view, 6> fitted_modulations{
    "bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam"
};
constexpr std::array modulation_bits{ 1, 2, 3, 4, 6, 8 };
constexpr std::array<std::string_view, 3> fitted_space_times{ "none", "alamouti",
                                                              "quasi-orthogonal" };
constexpr int lowest_fitted_rate = 12;
constexpr int highest_fitted_rate = 228;

template <class Names>
int index_in(const Names& names, std::string_view name)
{
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

//! Negative for any other code, and for one with redundancy versions.
int family_of(const std::string& code)
{
    const auto commas = [](std::string_view text) {
        return std::count(text.begin(), text.end(), ',');
    };
    for (int family = 0; family < std::ssize(fitted_families); ++family) {
        const std::string name(fitted_families[family]);
        if ((code == name ||
             code.starts_with(name + (family == nr_family ? ":" : ","))) &&
            commas(code) <= commas(name) + 1)
            return family;
    }
    return -1;
}

} // namespace

const std::vector<std::string>& fitted_mode::parameters()
{
    static const std::vector<std::string> names{ "code",        "bits",
                                                 "codewords",   "puncture",
                                                 "modulation",  "space_time",
                                                 "packet_bits", "selector" };
    return names;
}

std::optional<fitted_mode> fitted_mode::of(const settings& chosen)
{
    const int family = family_of(chosen.text("code"));
    const int modulation = index_in(fitted_modulations, chosen.text("modulation"));
    const int space_time = index_in(fitted_space_times, chosen.text("space_time"));
    if (family < 0 || modulation < 0 || space_time < 0)
        return std::nullopt;
    const code_size size =
        parse_code(chosen.text("code"))->size(code_options_of(modem_settings(chosen)));
    const auto rate =
        static_cast<int>(rate_denominator * size.data_bits / size.coded_bits);
    if (rate < lowest_fitted_rate)
        return std::nullopt;
    return fitted_mode(family, modulation, space_time, rate);
}

std::optional<fitted_mode> fitted_mode::read(const std::string& description)
{
    const auto byte = [&](std::size_t index) -> int {
        return static_cast<unsigned char>(description[index]);
    };
    if (description.size() < bytes || byte(0) >= 0x80)
        return std::nullopt;
    return fitted_mode(byte(0) >> 5,
                       in_range("its modulation's number", byte(0) >> 2 & 7, 0,
                                int{ fitted_modulations.size() } - 1),
                       in_range("its space-time code's number", byte(0) & 3, 0,
                                int{ fitted_space_times.size() } - 1),
                       in_range("its code rate in 240ths", byte(1), lowest_fitted_rate,
                                highest_fitted_rate));
}

std::string fitted_mode::write() const
{
    return { static_cast<char>(d_family << 5 | d_modulation << 2 | d_space_time),
             static_cast<char>(d_rate) };
}

int fitted_mode::bits_per_symbol() const { return modulation_bits[d_modulation]; }

double fitted_mode::bits_per_slot() const
{
    return 1.0 * bits_per_symbol() * d_rate / rate_denominator;
}

int fitted_mode::most_frame_slots() const
{
    const int most_bits = d_family != nr_family            ? 6144
                          : 4 * d_rate <= rate_denominator ? 3840
                                                           : 8448;
    return most_bits * rate_denominator / (d_rate * bits_per_symbol() * slot_step) *
           slot_step;
}

int fitted_mode::data_bits_in(int coded_bits) const
{
    const int bits = coded_bits * d_rate / rate_denominator / 8 * 8;
    if (d_family != lte_family)
        return bits;
    static const std::vector<int> sizes = lte_turbo_sizes();
    const auto above = std::upper_bound(sizes.begin(), sizes.end(), bits);
    return above == sizes.begin() ? 0 : *(above - 1);
}

std::optional<frame_plan> fitted_mode::plan_of(int slots) const
{
    constexpr int fewest_bits = 40;
    const int frames = whole_words(slots, most_frame_slots());
    if (slots <= 0 || slots % (frames * slot_step) != 0)
        return std::nullopt;
    const int coded_bits = slots / frames * bits_per_symbol();
    const int bits = data_bits_in(coded_bits);
    if (bits < fewest_bits ||
        (d_family == nr_family && !nr_word_decodes(coded_bits, bits)))
        return std::nullopt;
    const std::string_view family = fitted_families[d_family];
    return frame_plan{
        frames,
        slots / frames,
        bits,
        { { "code", d_family == nr_family
                        ? fmt::format("{}:{},{}", family, coded_bits, bits)
                        : fmt::format("{},{}/{}", family, bits, coded_bits) },
          { "bits", std::to_string(bits) },
          { "codewords", "1" },
          { "puncture", "none" },
          { "modulation", std::string(fitted_modulations[d_modulation]) },
          { "space_time", std::string(fitted_space_times[d_space_time]) } }
    };
}

frame_plan fitted_mode::plan_for(std::size_t data_bytes) const
{
    const auto fewest_slots =
        static_cast<int>(8 * static_cast<double>(data_bytes) / bits_per_slot());
    for (int slots = fewest_slots / slot_step * slot_step;; slots += slot_step)
        if (const auto plan = plan_of(slots); plan && plan->bytes() >= data_bytes)
            return *plan;
}

std::optional<frame_plan> fitted_mode::plan_within(int slots) const
{
    for (slots -= slots % slot_step; slots > 0; slots -= slot_step)
        if (auto plan = plan_of(slots))
            return plan;
    return std::nullopt;
}

} // namespace gr::iterlink
