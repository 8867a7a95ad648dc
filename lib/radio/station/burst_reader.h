// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/receiver_settings.h"
#include "radio/taps/burst_demodulator.h"
#include "util/recent_cache.h"

#include <tuple>

namespace gr::iterlink {

//! The link that a burst has described, ready to decode it.
struct heard_link {
    std::string name;
    parameter_values carried; //!< the values in the header
    modem parts;
    burst_demodulator demodulator;
    std::shared_ptr<const transfer_link>
        transfer{}; //!< if its frames hold a file's packets
    bool is_fitted = false;

    //! Fitted modems come in hundreds of sizes, of 1 or 2 MB each, and take about a
    //! millisecond to build. So only a few are kept.
    std::size_t cost() const
    {
        return (is_fitted ? 4 : 1) * (std::size_t{ 4096 } + parts.code->coded_bits());
    }
};

/*!
 * Decodes bursts of any link, with the modem that each one's header describes, and keeps
 * the latest modems. Each service has a function that reads its bursts with it:
 * read_packets(), read_pdus() and read_test(). One object serves one thread.
 */
class burst_reader
{
public:
    explicit burst_reader(receiver_setup setup = receiver_setup())
        : d_setup(std::move(setup))
    {
    }

    /*!
     * For frames that `label` describes, and that carry a file, PDUs or a relay's uplink.
     * It throws std::invalid_argument if there is no such link. The result is valid until
     * the next call.
     */
    heard_link&
    link_of(const received_burst& burst, const burst_label& label, burst_content content);

    //! The LLRs of the burst's data, frame after frame. It fills in `reading` too.
    static simd::buffer<float>
    decode(heard_link& link, const tap_choice& taps, burst_reading& reading);

private:
    heard_link prepare(const received_burst& burst,
                       burst_label label,
                       burst_content content,
                       const parameter_values& fitted) const;

    receiver_setup d_setup;
    //! By the link's number and description, the fitted code, and the receive antennas.
    recent_cache<std::tuple<int, std::string, std::string, std::size_t>, heard_link>
        d_links{ 1 << 17 };
};

} // namespace gr::iterlink
