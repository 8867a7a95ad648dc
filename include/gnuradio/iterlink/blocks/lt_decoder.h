// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/coding/fountain/fountain.h>

namespace gr::iterlink {

/*!
 * Recovers a file from an lt_encoder's packets, which may come in any order. It gives
 * only bytes that their hashes have verified, in order, and ends with the file. Packets
 * that it cannot use yet wait in a temporary file.
 *
 * The `ack` port is the return channel to the encoder. `stats` gives `bytes`, `blocks`,
 * `block_progress`, `source_packets`, `packets_held`, `packets_used`, `packets_rejected`,
 * `other_packets`, `hash_failures`, `write_error` and `whole`, which says that the file
 * is complete.
 */
class ITERLINK_API lt_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_decoder>;

    /*!
     * \param payload_bytes The bytes in a packet after its header, as at the encoder: 1
     *     to limits::packet_bits / 8 - packet_header_bytes.
     * \param lt_method The decoding algorithm.
     * \param two_way Makes the block end with its input rather than with the file, since
     *     its end would stop the file that goes the other way.
     */
    static sptr make(int payload_bytes,
                     fountain_method lt_method = fountain_method::inactivation,
                     bool two_way = false);
};

} // namespace gr::iterlink
