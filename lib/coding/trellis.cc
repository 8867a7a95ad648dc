// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/trellis.h>

#include "checks.h"
#include "coding/shift_register.h"
#include "simd/bcjr_task.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

constexpr int max_data_bits = 4;
constexpr int max_branch_bits = simd::max_label_bits;

void check_polynomial(const char* name, int taps)
{
    if (taps < 1 || taps >= 2 * limits::trellis_states)
        refuse("{} must be from 1 to {:o} octal (the limit is {} states), not {:o}", name,
               2 * limits::trellis_states - 1, limits::trellis_states, taps);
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

} // namespace gr::iterlink
