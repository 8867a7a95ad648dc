// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/coding/fountain/fountain.h>

namespace gr::iterlink {

/*!
 * Puts an lt_encoder's packets back together. It gives only bytes that their hashes have
 * verified, in order, and ends with the file. With `two_way` it ends with its input
 * instead, since its end would stop the file that goes the other way.
 *
 * The `ack` port is the return channel to the encoder. `stats` gives `bytes`, `blocks`,
 * `block_progress`, `source_packets`, `packets_used`, `packets_rejected`, `hash_failures`
 * and `whole`.
 */
class ITERLINK_API lt_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<lt_decoder>;

    static sptr make(int payload_bytes,
                     fountain_method lt_method = fountain_method::inactivation,
                     bool two_way = false);
};

} // namespace gr::iterlink
