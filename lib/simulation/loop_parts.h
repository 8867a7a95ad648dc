// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"

#include <gnuradio/iterlink/iteration/modem.h>

#include <functional>
#include <optional>

namespace gr::iterlink {

struct probed_frame {
    std::vector<std::uint8_t> inner_data{}; //!< the bits that the inner stage estimates
    std::vector<std::uint8_t> labels{};     //!< the bits that the demapper estimates
    std::vector<float> observations{};
};

//! A link's transmitter and channel, and its receiver taken apart, for an exit_probe.
struct loop_parts {
    std::function<probed_frame(double snr_db, random_stream& random)> send;
    std::unique_ptr<siso> demapper;
    int group_bits; //!< that are demapped together
    int slots;
    int passes;
    loop_stages stages;
    //! The signal, if a search may change its labelling.
    std::optional<space_time_code> relabellable{};
};

using data_source =
    std::function<void(random_stream& random, std::span<std::uint8_t> data)>;

//! Without a source, the data are random bits.
loop_parts parts_of(const modem& parts, const data_source& source = {});

} // namespace gr::iterlink
