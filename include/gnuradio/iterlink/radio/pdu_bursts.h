// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Protocol data units (PDUs) to samples and back, without a flowgraph.
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Each antenna's samples of the fewest bursts that carry these PDUs.
 *
 * \param link any link, on either waveform
 * \param pdus each of 0 to 65,535 bytes
 * \param sender the number by which a receiver tells senders apart, from 0 to 65,535
 * \param first_sequence the sequence number of the first PDU
 */
ITERLINK_API std::vector<std::vector<sample>>
encode_bursts(const air_link& link,
              const std::vector<std::vector<std::uint8_t>>& pdus,
              int sender = 0,
              std::uint32_t first_sequence = 0);

//! One burst that decode_bursts() has found.
struct pdu_burst {
    //! The PDUs that end in this burst, and whose CRC is valid.
    std::vector<std::vector<std::uint8_t>> pdus{};
    std::vector<std::uint32_t> sequences{}; //!< one for each PDU
    bool damaged = false;                   //!< whether any of its data failed a CRC
    std::string skip_cause{};               //!< why it was not decoded, or empty
    std::string content{}; //!< pdus, file, test or relay; only the first has PDUs
    std::string link{};
    std::string waveform{};
    int number = 0;    //!< the sender's count of bursts, modulo 256
    double start = 0;  //!< the index of its preamble's first sample
    double length = 0; //!< in samples
    double snr_db = 0; //!< at one receive antenna; for OFDM, that of a subcarrier
    double frequency_offset = 0; //!< in cycles a symbol, which is two samples
    double passes = 0;           //!< the mean iterations of a frame
    int frames = 0;
    std::vector<decoding_report> reports{}; //!< of each frame
    int tx_antennas = 0;
    int rx_antennas = 0; //!< that received it
    //! Zero-forcing estimates of the constellation's symbols.
    std::vector<sample> symbols{};
    //! The channel estimates, for each time slot, receive antenna and transmit antenna.
    //! A differential link has none.
    std::vector<sample> channel{};
    //! The a posteriori LLRs of the data bits, frame after frame.
    std::vector<float> llrs{};
    //! The same after each iteration. A frame that stopped early keeps its last LLRs.
    std::vector<std::vector<float>> llrs_by_pass{};
    //! The impulse responses in mid-burst, for each receive antenna, transmit antenna and
    //! delay in samples. A single carrier has one tap, and a differential link none.
    std::vector<sample> responses{};
    //! A file's packets or the records of PDUs, each with whether it passed its check.
    std::vector<std::pair<std::vector<std::uint8_t>, bool>> packets{};
};

/*!
 * Finds and decodes the bursts of any link and waveform.
 *
 * \param samples those of 1 to limits::antennas antennas, at the sender's sample rate
 * \param parameters the receiver's own choices, as for burst_decoder
 * \param drop_repeats whether to leave out a PDU that an earlier burst has given, with
 *     the same sender, sequence number and bytes
 * \param links the user's own links, as for burst_decoder
 * \param taps whether to fill in `symbols` and the fields behind it
 */
ITERLINK_API std::vector<pdu_burst> decode_bursts(antenna_inputs samples,
                                                  const parameter_values& parameters = {},
                                                  bool drop_repeats = false,
                                                  const std::vector<air_link>& links = {},
                                                  bool taps = true);

} // namespace gr::iterlink
