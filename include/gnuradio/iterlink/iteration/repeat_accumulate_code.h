// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/interleaving/interleaver.h>
#include <gnuradio/iterlink/coding/repetition_code.h>

namespace gr::iterlink {

/*!
 * The repeat-accumulate code of Divsalar, Jin and McEliece, "Coding Theorems for
 * 'Turbo-Like' Codes". It repeats the data, interleaves it, and sends the running parity.
 * Its decoder iterates between the accumulator's BCJR decoder and the repetition code,
 * always by the exact sum-product rule.
 */
class ITERLINK_API repeat_accumulate_code final : public channel_code
{
public:
    /*!
     * \param data_bits the data bits in a frame, at least 1
     * \param repeats the copies of each bit, for at most limits::coded_bits in all
     * \param iterations the most in one update, from 1 to limits::passes
     * \param stop_early as in loop_config
     */
    repeat_accumulate_code(int data_bits,
                           int repeats,
                           int iterations = 20,
                           bool stop_early = true);
    //! The same with the interleaver `order`, of repetition.coded_bits() entries.
    repeat_accumulate_code(repetition_code repetition,
                           interleaver order,
                           int iterations,
                           bool stop_early = true);

    const repetition_code& repetition() const { return d_repetition; }
    //! Between the repetition and the accumulator.
    const interleaver& order() const { return d_order; }

    int data_bits() const override { return d_repetition.data_bits(); }
    int coded_bits() const override { return d_repetition.coded_bits(); }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override;

    repetition_code d_repetition;
    interleaver d_order;
    int d_iterations;
    bool d_stop_early;
};

} // namespace gr::iterlink
