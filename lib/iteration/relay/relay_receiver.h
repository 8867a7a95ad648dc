// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/batches/batch_loop.h"

#include <gnuradio/iterlink/iteration/relay_modem.h>

//! The receivers of a relay that decodes the XOR, alone or jointly.
namespace gr::iterlink {

std::unique_ptr<iterative_stage> make_relay_receiver(const relay_modem& parts,
                                                     const loop_config& config);

//! It is null unless a vector has so many floats.
std::unique_ptr<batch_loop> make_relay_loop(const relay_modem& parts, std::size_t lanes);

} // namespace gr::iterlink
