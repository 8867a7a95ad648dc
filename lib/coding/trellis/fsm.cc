// SPDX-License-Identifier: GPL-3.0-or-later
// Converts gr-trellis's finite-state machines, whose words are sent most significant bit
// first.
#include <gnuradio/iterlink/coding/trellis/trellis.h>

#include "util/bit_order.h"
#include "util/number_reader.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {

trellis trellis::from_fsm(int inputs,
                          int output_words,
                          const std::vector<int>& next_states,
                          const std::vector<int>& outputs)
{
    const int data_bits = bits_for("the FSM's number of inputs", inputs);
    const int coded_bits = bits_for("the FSM's number of outputs", output_words);
    const trellis top_first(data_bits, coded_bits, next_states, outputs);
    std::vector<int> our_states;
    std::vector<int> our_outputs;
    for (int state = 0; state < top_first.states(); ++state) {
        for (int input = 0; input < inputs; ++input) {
            our_states.push_back(top_first.next_state(state, reversed(input, data_bits)));
            our_outputs.push_back(reversed(
                top_first.output(state, reversed(input, data_bits)), coded_bits));
        }
    }
    return { data_bits, coded_bits, our_states, our_outputs };
}

trellis trellis::read_fsm(const std::string& path)
{
    number_reader file(path);
    const int inputs = file.next("the number of inputs", 2, 16);
    const int states = file.next("the number of states", 1, limits::trellis_states);
    const int output_words = file.next("the number of outputs", 2, 512);
    std::vector<int> next_states(inputs * states);
    std::vector<int> outputs(next_states.size());
    for (int& state : next_states)
        state = file.next("a next state", 0, states - 1);
    for (int& output : outputs)
        output = file.next("an output", 0, output_words - 1);
    // Free text may follow.
    return from_fsm(inputs, output_words, next_states, outputs);
}

} // namespace gr::iterlink
