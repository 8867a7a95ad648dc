// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/radio/transfer_link.h>

namespace gr::iterlink {

//! A link set up to send a file in bursts, to a receiver that cannot answer.
class ITERLINK_API air_link
{
public:
    //! Those of a transfer, without a channel or a return path, and those of the bursts.
    static std::vector<parameter> parameters(const std::string& name);

    explicit air_link(const std::string& name = "lt-dstbc",
                      const parameter_values& given = {});

    const settings& chosen() const { return d_chosen; }
    const transfer_link& transfer() const { return d_transfer; }
    //! Even a small block gets enough spare packets to lose a few bursts.
    sender_config sender() const;
    int tx_antennas() const { return d_transfer.inner.signal.tx_antennas(); }
    //! Of a full burst.
    int burst_packets() const { return d_packet_frames * d_transfer.packets.packets(); }
    int burst_samples() const { return d_burst_samples; }
    //! The packets' payload bits a symbol, with markers and pilots counted. Silence is
    //! not.
    double bits_per_symbol() const { return d_bits_per_symbol; }

    //! Each antenna's samples, for up to burst_packets() packets.
    std::vector<std::vector<sample>> burst(std::span<const std::uint8_t> packets,
                                           int number) const;

private:
    int frames_for(int packet_frames) const;

    settings d_chosen;
    transfer_link d_transfer;
    int d_packet_frames; //!< of the packet format, which need not be the code's
    int d_burst_samples = 0;
    double d_bits_per_symbol = 0;
};

} // namespace gr::iterlink
