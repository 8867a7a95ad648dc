// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::iterlink {

/*!
 * A time-invariant trellis. Each step takes data_bits() bits and gives coded_bits().
 * Bit j of an input or output word is the j-th bit of the step.
 */
class ITERLINK_API trellis
{
public:
    //! Both tables are indexed by (state << data_bits) + input.
    trellis(int data_bits,
            int coded_bits,
            const std::vector<int>& next_states,
            const std::vector<int>& outputs);

    //! Recursive systematic, rate 1/2, systematic bit first. The newest tap is the top
    //! bit.
    static trellis rsc(int feedback, int forward);

    //! Feed-forward, one coded bit a generator. The newest tap is the top bit.
    static trellis convolutional(const std::vector<int>& generators);

    /*!
     * Feed-forward with several inputs: a row of generators for each, and a column for
     * each coded bit. The newest tap is the top bit of the largest generator.
     */
    static trellis multi_input(const std::vector<std::vector<int>>& generators);
    /*!
     * Systematic with feedback, from the parity checks h0, h1, ... with D^0 in the lowest
     * bit. Coded bit 0 is the parity, and bit j is data bit j - 1.
     */
    static trellis ungerboeck(const std::vector<int>& parity_checks);
    //! From the tables of a gr-trellis FSM, whose words are sent from the top bit.
    static trellis from_fsm(int inputs,
                            int output_words,
                            const std::vector<int>& next_states,
                            const std::vector<int>& outputs);

    //! From a gr-trellis FSM file. A damaged one is refused with its line number.
    static trellis read_fsm(const std::string& path);

    int states() const { return static_cast<int>(d_next_states.size()) >> d_data_bits; }
    int data_bits() const { return d_data_bits; }
    int coded_bits() const { return d_coded_bits; }
    int next_state(int state, int input) const
    {
        return d_next_states[(state << d_data_bits) + input];
    }
    int output(int state, int input) const
    {
        return d_outputs[(state << d_data_bits) + input];
    }

    bool operator==(const trellis&) const = default;

private:
    int d_data_bits;
    int d_coded_bits;
    std::vector<int> d_next_states;
    std::vector<int> d_outputs;
};

} // namespace gr::iterlink
