// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/radio/transfer_link.h>

namespace gr::iterlink {

class waveform;

//! A link and a waveform, set up to send a file to a receiver that cannot answer.
class ITERLINK_API air_link
{
public:
    static const link_use use;
    //! Those of a transfer, without the simulated channel's, and those of the bursts.
    static std::vector<parameter> parameters(const std::string& name);

    /*!
     * \param name that of one of link_types()
     * \param given those of its parameters() that differ from their defaults
     */
    explicit air_link(const std::string& name = default_link_name(),
                      const parameter_values& given = {});

    //! From a link of any use.
    explicit air_link(const link_choice& link);

    /*!
     * A link from a modem of the user's own. Its bursts carry a fingerprint of the modem,
     * and only a receiver that is given the same link can decode them.
     *
     * \param name what reports call it
     * \param parts the modem; its simulated channel is ignored
     * \param given the parameters of the packets and the bursts, such as `waveform`
     */
    static air_link composed(const std::string& name,
                             const modem& parts,
                             const parameter_values& given = {});

    const link_choice& choice() const { return d_choice; }
    //! For the library's own use.
    const std::shared_ptr<const link_declaration>& declaration() const
    {
        return d_choice.declaration();
    }
    const settings& chosen() const { return d_choice.chosen(); }
    const transfer_link& transfer() const { return d_transfer; }
    //! Even a small block gets enough spare packets to lose a few bursts.
    sender_config sender() const;

    int tx_antennas() const { return d_transfer.inner.signal.tx_antennas(); }
    //! The packets in a full burst.
    int burst_packets() const { return d_packet_frames * d_transfer.packets.packets(); }
    //! The samples of a full burst at each antenna.
    int burst_samples() const { return d_burst_samples; }
    //! Payload bits a symbol. Preambles and pilots count as symbols, and silence does
    //! not.
    double bits_per_symbol() const { return d_bits_per_symbol; }

    /*!
     * Each antenna's samples of one burst.
     *
     * \param packets from one byte to burst_packets() packets, back to back
     * \param number the burst's number, from 0 to 255
     */
    std::vector<std::vector<sample>> burst(std::span<const std::uint8_t> packets,
                                           int number) const;

private:
    link_choice d_choice;
    std::shared_ptr<const waveform> d_waveform;
    std::string d_description; //!< of the link, as its bursts' headers have it
    transfer_link d_transfer;
    int d_packet_frames; //!< frames of the packet format, which need not be the code's
    int d_burst_samples = 0;
    double d_bits_per_symbol = 0;
};

} // namespace gr::iterlink
