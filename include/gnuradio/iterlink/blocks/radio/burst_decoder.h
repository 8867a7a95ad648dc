// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

/*!
 * Decodes a burst_synchroniser's bursts, of whatever link, on several threads. It gives a
 * file's verified bytes, and ends with the file. With a `target` it writes files itself,
 * and announces each on the port `files`, with `name`, `bytes` and `was_there`.
 *
 * After each burst, `stats` gives `link`, `frames`, `total_passes`, `packets_seen`,
 * `packets_kept`, `dropped_bursts`, `skipped_bursts` and the last `skip_cause`. Of the
 * file it gives `bytes`, `blocks`, `block_progress`, `packets_held`, `packets_needed`,
 * `hash_failures` and `whole`, and of all files `files`, `unfinished_files`,
 * `earlier_files`, `abandoned_files`, `other_packets` and `write_error`.
 *
 * The message ports `symbols`, `channel`, `responses`, `llrs`, `packets` and `display`
 * are taps on its stages, which docs/measuring.md describes. A tap that is not connected
 * costs nothing.
 */
class ITERLINK_API burst_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<burst_decoder>;

    /*!
     * \param rx_antennas the number of inputs, from 1 to limits::antennas
     * \param live whether to drop whole bursts, rather than hold the input up, when the
     *        decoder cannot keep pace
     * \param parameters the receiver's own choices, such as `passes`, `receiver`,
     *        `refinements` or a `preset`; each applies to the links that have it. A
     * `code` or a `codebook` in a file serves the bursts that were sent with that file.
     * \param links the user's own links: composed ones, and those with such a file
     * \param target a file to write in place of the output, or a folder in which to store
     *        every file under its own name. Packets are then kept for a later run until
     *        their file is whole
     */
    static sptr make(int rx_antennas = 1,
                     bool live = false,
                     const parameter_values& parameters = {},
                     const std::vector<air_link>& links = {},
                     const std::string& target = {});

    //! Where it keeps the packets of unfinished files. It is empty without a target.
    virtual std::string partial_folder() const = 0;
};

} // namespace gr::iterlink
