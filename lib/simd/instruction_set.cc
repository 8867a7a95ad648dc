// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simd/instruction_set.h>

#include "simd/dispatch.h"
#include "util/checks.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace gr::iterlink {
namespace {

struct named_target {
    const char* name;
    std::int64_t bits;
};

constexpr std::array<named_target, 5> best_first{ {
    { "avx512", HWY_AVX3 },
    { "avx2", HWY_AVX2 },
    { "sse4", HWY_SSE4 },
    { "neon", HWY_NEON },
    { "scalar", HWY_EMU128 | HWY_SCALAR },
} };

bool usable(const named_target& target)
{
    const std::int64_t supported = HWY_SUPPORTED_TARGETS;
    return (target.bits & HWY_TARGETS & supported) != 0;
}

const named_target& best_under_cap()
{
    const auto* first = best_first.begin();
    const char* cap = std::getenv("ITERLINK_SIMD");
    if (cap != nullptr && *cap != '\0') {
        first = std::find_if(first, best_first.end(), [&](const named_target& target) {
            return std::string_view(cap) == target.name;
        });
        if (first == best_first.end())
            refuse("ITERLINK_SIMD must be scalar, sse4, avx2, avx512 or neon, not '{}'",
                   cap);
    }
    const auto* found = std::find_if(first, best_first.end(), usable);
    // If the build has no usable instruction set at or below the cap, take the best it
    // has.
    return found != best_first.end() ? *found
                                     : *std::find_if(best_first.begin(), first, usable);
}

const named_target& target_in_use()
{
    static const named_target& target = best_under_cap();
    return target;
}

} // namespace

const hwy::ChosenTarget& simd::chosen_target()
{
    struct choice : hwy::ChosenTarget {
        choice() { Update(target_in_use().bits); }
    };
    static const choice chosen;
    return chosen;
}

std::vector<std::string> instruction_sets()
{
    std::vector<std::string> names;
    for (const auto& target : best_first)
        if (usable(target))
            names.emplace_back(target.name);
    return names;
}

std::string instruction_set() { return target_in_use().name; }

} // namespace gr::iterlink
