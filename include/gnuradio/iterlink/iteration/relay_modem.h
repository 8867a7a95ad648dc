// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>
#include <gnuradio/iterlink/modulation/superposed_signal.h>

namespace gr::iterlink {

struct relay_decoding {
    loop_config loop{ 20 };
    //! Runs of demapper and accumulator in a pass. With 0 the demapper gets no feedback.
    int demapper_passes = 3;
    //! Decodes both nodes' bits as one four-valued symbol, and takes the XOR last.
    bool joint = false;
};

/*!
 * The repeat-accumulate code of rate 1/3 and the points that two nodes and their relay
 * all send with. The code is linear, so the XOR of two codewords is that of the XOR.
 */
class ITERLINK_API relay_modem
{
public:
    relay_modem(int data_bits,
                superposed_signal signal,
                const relay_decoding& decoding = {});

    const superposed_signal& signal() const { return d_signal; }
    const relay_decoding& decoding() const { return d_decoding; }
    const repeat_accumulate_code& code() const { return *d_accumulated; }
    int data_bits() const { return d_code.data_bits(); }
    int coded_bits() const { return d_code.coded_bits(); }
    int slots() const { return d_signal.points().symbols_for(coded_bits()); }

    //! One sender and one receiver, as from the relay to a node.
    modem hop() const;

    void modulate(std::span<const std::uint8_t> data, std::span<sample> symbols) const;

    //! From the observations of signal() to the XOR of both nodes' data.
    std::unique_ptr<iterative_stage> make_relay_receiver() const
    {
        return make_relay_receiver(d_decoding.loop);
    }
    std::unique_ptr<iterative_stage> make_relay_receiver(const loop_config& loop) const;
    //! That receiver's demapper and accumulator alone, on LLRs of the XOR.
    std::unique_ptr<siso> make_inner_receiver() const;

private:
    superposed_signal d_signal;
    relay_decoding d_decoding;
    std::shared_ptr<const repeat_accumulate_code> d_accumulated;
    interleaved_code d_code;
};

} // namespace gr::iterlink
