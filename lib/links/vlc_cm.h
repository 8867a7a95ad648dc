// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>

//! A variable-length source code, decoded jointly with a coded modulation.
namespace gr::iterlink::vlc_cm {

link_type type();

} // namespace gr::iterlink::vlc_cm
