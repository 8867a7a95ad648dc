// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/detection/superposed_signal.h>
#include <gnuradio/iterlink/iteration/frame_codes/interleaved_code.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

namespace gr::iterlink {

//! How a relay decodes the XOR.
struct relay_decoding {
    loop_config loop{ 20 };
    /*!
     * The iterations between demapper and accumulator within each outer one, from 0 to
     * limits::passes. With 0 the demapper gets no feedback.
     */
    int demapper_passes = 3;
    //! Decodes both nodes' bits as one four-valued symbol, and takes the XOR last.
    bool joint = false;
};

/*!
 * Physical-layer network coding. Two nodes and their relay all use one constellation and
 * one repeat-accumulate code of rate 1/3. The code is linear, so the XOR of the nodes'
 * codewords is the codeword of the XOR of their data, which the relay decodes directly.
 */
class ITERLINK_API relay_modem
{
public:
    //! The coded bits for each data bit.
    static constexpr int repeats = 3;

    /*!
     * \param data_bits the data bits in each node's frame, from 1 to limits::packet_bits;
     *        three times as many must fill whole points
     * \param signal the constellation of both nodes
     * \param decoding how the relay decodes
     */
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

    //! From data_bits() bits, one in each byte, to slots() symbols.
    void modulate(std::span<const std::uint8_t> data, std::span<sample> symbols) const;

    //! Both nodes at once to the relay. Its data is the XOR of theirs.
    modem uplink() const;

private:
    class xor_code;

    superposed_signal d_signal;
    relay_decoding d_decoding;
    std::shared_ptr<const repeat_accumulate_code> d_accumulated;
    interleaved_code d_code;
};

} // namespace gr::iterlink
