// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

//! Lets the program end a long construction, by an exception from `check`. Set it once.
ITERLINK_API void set_interruption_check(void (*check)());

//! Call it every few milliseconds, where an exception leaves nothing half done.
void check_interruption();

} // namespace gr::iterlink
