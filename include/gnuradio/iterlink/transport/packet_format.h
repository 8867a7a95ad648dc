// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <span>
#include <vector>

namespace gr::iterlink {

//! How a receiver tells correct packets from wrong ones.
enum class selector_type {
    llr, //!< keeps the packets whose weakest bit is strongest; adds nothing to a packet
    crc  //!< adds a CRC-16 to each packet, and keeps those that pass it
};

//! The settings of selector_type::llr.
struct llr_selection {
    double drop = 0.0; //!< the share of a frame's packets to drop, weakest first: 0 to 1
    float min_llr = 0.0F; //!< a packet with a smaller |LLR| is dropped too: 0 to 30
};

//! The packets of one frame, as a receiver decided them.
struct selected_packets {
    std::vector<std::uint8_t> bytes; //!< every packet, kept or not
    std::vector<int> kept;           //!< indices in the frame, most reliable first
};

/*!
 * How packets lie in the data bits of a frame, and how a receiver picks correct ones.
 * A packet is held in whole bytes and sent from the top bit of the first. Spare bits at
 * the bottom of the last byte are not sent, and arrive as zeros.
 */
class ITERLINK_API packet_format
{
public:
    /*!
     * \param packet_bits the bits of one packet, from 1 to limits::packet_bits
     * \param packets the packets in a frame, which has at most limits::coded_bits
     * \param selector how correct packets are recognised
     * \param selection the settings of the llr selector
     */
    packet_format(int packet_bits,
                  int packets,
                  selector_type selector,
                  const llr_selection& selection = {});

    int packet_bits() const { return d_packet_bits; }
    int packet_bytes() const { return (d_packet_bits + 7) / 8; }
    int packets() const { return d_packets; }
    int frame_bits() const { return d_packets * slot_bits(); }

    //! From packets() packets back to back, to frame_bits() bits, one in each byte.
    void pack(std::span<const std::uint8_t> packets, std::span<std::uint8_t> bits) const;

    //! Takes frame_bits() posterior LLRs. A packet with a bit of LLR 0 or NaN is never
    //! kept.
    selected_packets select(std::span<const float> llrs) const;

private:
    int slot_bits() const;

    int d_packet_bits;
    int d_packets;
    selector_type d_selector;
    llr_selection d_selection;
};

} // namespace gr::iterlink
