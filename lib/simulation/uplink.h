// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/two_way_paths.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! The flat paths, or multipath of its own from each node in their place.
struct uplink_paths {
    two_way_paths flat;
    std::shared_ptr<const subcarrier_channel> multipath{};
};

//! Two nodes send random frames at once, and errors are counted in their XOR at a relay.
link::sptr make_uplink(const relay_modem& parts, const uplink_paths& paths);

} // namespace gr::iterlink
