// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

/*!
 * Finds single-carrier and OFDM bursts, at any level. It gives their payloads
 * at one sample a symbol or subcarrier, without DC, tones or frequency offset. The
 * antennas are aligned in time and have equal noise. A port is one antenna. Output 0 has
 * the tag `burst` at the start of each payload, for a burst_decoder.
 *
 * `stats` gives the last burst's `waveform`, `snr_db`, `delay_spread` in samples,
 * `carrier_offset` (its frequency offset, as a share of the symbol rate), `clock_ppm`,
 * `echo_db` (the echoes' power over the main path's) and whether its spectrum was
 * `inverted`. It counts the `bursts` that were received, `lost_bursts` (gaps in the
 * sender's numbering), `newer_bursts` of a later format, `absurd_headers`, and a radio's
 * `overflows`. The port `bursts` tells where each burst lies, and what its header says.
 */
class ITERLINK_API burst_synchroniser : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_synchroniser>;

    //! \param rx_antennas the number of inputs and of outputs, from 1 to limits::antennas
    static sptr make(int rx_antennas = 1);
};

} // namespace gr::iterlink
