// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::iterlink {

/*!
 * For the start() of a block that feeds USRP sinks, directly or through others.
 *
 * A sink publishes on `async_msgs` from a thread that lives as long as the sink, and the
 * process aborts if a block that listens there has been destroyed by then. So this holds
 * on to every such listener until its sink is gone.
 */
void let_listeners_outlive_sinks(const gr::block& feeder);

} // namespace gr::iterlink
