// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::iterlink {

/*!
 * A time-invariant trellis. Each step takes data_bits() bits and gives coded_bits(). Bit
 * j of an input or output word is the j-th bit of the step.
 *
 * A trellis has at most limits::trellis_states states, so a polynomial is at most 03777.
 * Polynomials are usually written in octal.
 */
class ITERLINK_API trellis
{
public:
    /*!
     * Both tables are indexed by (state << data_bits) + input.
     *
     * \param data_bits The input bits of a step, 1 to 4.
     * \param coded_bits The output bits of a step, 1 to 10 - data_bits.
     * \param next_states The state that each branch leads to, counted from 0.
     * \param outputs The output word of each branch, 0 to 2^coded_bits - 1.
     */
    trellis(int data_bits,
            int coded_bits,
            const std::vector<int>& next_states,
            const std::vector<int>& outputs);

    /*!
     * A recursive systematic convolutional (RSC) code of rate 1/2, with the systematic
     * bit first. The most significant bit of `feedback` is the newest tap.
     *
     * \param feedback The feedback polynomial, at least 1.
     * \param forward The feed-forward polynomial, at least 1 and no longer than
     *     `feedback`.
     */
    static trellis rsc(int feedback, int forward);

    //! A feed-forward convolutional code with one coded bit for each of 1 to 9 non-zero
    //! generators. The most significant bit of the largest is the newest tap.
    static trellis convolutional(const std::vector<int>& generators);

    /*!
     * A feed-forward convolutional code with several inputs. The most significant bit of
     * the largest generator is the newest tap.
     *
     * \param generators A row for each of 1 to 4 inputs, and a column for each coded bit.
     *     Rows and columns number at most 10 together. No row may be all zero.
     */
    static trellis multi_input(const std::vector<std::vector<int>>& generators);
    /*!
     * A systematic code with feedback for trellis-coded modulation (Ungerboeck, "Channel
     * Coding with Multilevel/Phase Signals"). Coded bit 0 is the parity, and bit j is
     * data bit j - 1.
     *
     * \param parity_checks 2 to 5 polynomials h0, h1, ..., with D^0 in the least
     *     significant bit. h0 must be odd, and no other may have a higher degree.
     */
    static trellis ungerboeck(const std::vector<int>& parity_checks);
    /*!
     * Converts the tables of a gr-trellis finite-state machine (FSM), whose words are
     * sent most significant bit first.
     *
     * \param inputs The size of the input alphabet: 2, 4, 8 or 16.
     * \param output_words The size of the output alphabet: a power of two, from 2 to 1024
     *     / inputs.
     * \param next_states Indexed by state * inputs + input.
     * \param outputs Indexed in the same way.
     */
    static trellis from_fsm(int inputs,
                            int output_words,
                            const std::vector<int>& next_states,
                            const std::vector<int>& outputs);

    //! Reads a gr-trellis FSM file. The error for a damaged file names the line.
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
