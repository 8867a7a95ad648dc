// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/trellis/trellis.h>

#include "coding/trellis/shift_register.h"
#include "simd/bcjr/bcjr_task.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

constexpr int max_data_bits = 4;
constexpr int max_branch_bits = simd::max_label_bits;

void check_polynomial(const char* name, int taps, int lowest = 1)
{
    if (taps < lowest || taps >= 2 * limits::trellis_states)
        refuse("{} must be from {} to {:o} octal (the limit is {} states), not {:o}",
               name, lowest, 2 * limits::trellis_states - 1, limits::trellis_states,
               taps);
}

} // namespace

trellis::trellis(int data_bits,
                 int coded_bits,
                 const std::vector<int>& next_states,
                 const std::vector<int>& outputs)
    : d_data_bits(in_range("data_bits", data_bits, 1, max_data_bits)),
      d_coded_bits(in_range("coded_bits", coded_bits, 1, max_branch_bits - data_bits)),
      d_next_states(next_states),
      d_outputs(outputs)
{
    in_range("the number of trellis states", states(), 1, limits::trellis_states);
    require_size("next_states", next_states.size(), states() << data_bits);
    require_size("outputs", outputs.size(), next_states.size());
    for (const int state : next_states)
        in_range("each of next_states", state, 0, states() - 1);
    for (const int output : outputs)
        in_range("each of outputs", output, 0, (1 << coded_bits) - 1);
}

trellis trellis::rsc(int feedback, int forward)
{
    check_polynomial("feedback", feedback);
    check_polynomial("forward", forward);
    if (shift_register::memory(forward) > shift_register::memory(feedback))
        refuse("forward ({:o} octal) must not have more taps than feedback ({:o})",
               forward, feedback);
    return to_trellis(shift_register::recursive{ feedback, forward });
}

trellis trellis::convolutional(const std::vector<int>& generators)
{
    in_range("the number of generators", generators.size(), 1, max_branch_bits - 1);
    for (const int generator : generators)
        check_polynomial("each of generators", generator);
    return to_trellis(shift_register::feed_forward{ generators });
}

trellis trellis::multi_input(const std::vector<std::vector<int>>& generators)
{
    const int inputs =
        in_range("the rows of generators", std::ssize(generators), 1, max_data_bits);
    const int outputs = in_range("the generators in a row", std::ssize(generators[0]), 1,
                                 max_branch_bits - inputs);
    std::vector<int> taps;
    for (const auto& row : generators) {
        require_size("each row of generators", row.size(), outputs);
        taps.push_back(0);
        for (const int generator : row) {
            check_polynomial("each of generators", generator, 0);
            taps.back() |= generator;
        }
        if (taps.back() == 0)
            refuse("a row of generators must not be all zero");
    }
    // The state is the inputs' shift registers, one after another. Each reaches back to
    // the oldest tap of its input.
    const int newest =
        shift_register::memory(*std::max_element(taps.begin(), taps.end()));
    const auto unused = [&](int row) { return std::countr_zero<unsigned>(taps[row]); };
    int memory = 0;
    for (int row = 0; row < inputs; ++row)
        memory += newest - unused(row);
    in_range("the number of trellis states", std::int64_t{ 1 } << memory, 1,
             limits::trellis_states);

    std::vector<int> next_states(1 << (memory + inputs));
    std::vector<int> words(next_states.size());
    for (int branch = 0; branch < std::ssize(words); ++branch) {
        for (int row = 0, offset = 0; row < inputs; ++row) {
            const int length = newest - unused(row);
            const int cells = (branch >> row & 1) << length |
                              (branch >> (inputs + offset) & ((1 << length) - 1));
            next_states[branch] |= cells >> 1 << offset;
            for (int bit = 0; bit < outputs; ++bit)
                words[branch] ^=
                    shift_register::parity(cells << unused(row) & generators[row][bit])
                    << bit;
            offset += length;
        }
    }
    return { inputs, outputs, next_states, words };
}

trellis trellis::ungerboeck(const std::vector<int>& parity_checks)
{
    in_range("the number of parity_checks", parity_checks.size(), 2, max_data_bits + 1);
    for (const int check : parity_checks) {
        check_polynomial("each of parity_checks", check, 0);
        if (parity_checks[0] % 2 == 0 ||
            shift_register::memory(check) > shift_register::memory(parity_checks[0]))
            refuse("the first of parity_checks must be odd and have the most taps, "
                   "unlike {:o} octal",
                   parity_checks[0]);
    }
    return to_trellis(shift_register::ungerboeck{ parity_checks });
}

} // namespace gr::iterlink
