// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

/*!
 * Decodes a burst_synchroniser's bursts, of whatever link, on several threads. It gives a
 * file's verified bytes, and ends with the file. `parameters` overrides a link's way of
 * decoding.
 *
 * If `live`, it never holds its input up, but drops whole bursts when it cannot keep
 * pace.
 *
 * After each burst, `stats` gives `link`, `frames`, `total_passes`, `packets_seen`,
 * `packets_kept`, `dropped_bursts`, `skipped_bursts` and the last `skip_cause`, and
 * `bytes`, `blocks`, `block_progress`, `hash_failures` and `whole`.
 */
class ITERLINK_API burst_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_decoder>;

    static sptr
    make(int rx_antennas = 1, bool live = false, const parameter_values& parameters = {});
};

} // namespace gr::iterlink
