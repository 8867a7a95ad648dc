// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/stages/joined_stages.h"

namespace gr::iterlink {

/*!
 * A decoder that is nearly as fast as an approximate one, and about as good as an exact
 * one. A word that the first has not decoded starts afresh in the second, and stays there
 * until its lane is reset. The report is of the decoder that had it last.
 */
struct two_decoders {
    //! It is reset before each update.
    std::unique_ptr<siso> fast;
    //! Whether a report of `fast` is that of a decoded word.
    std::function<bool(const decoding_report&)> succeeded;
    //! The exact decoder with the lanes of `fast`.
    std::function<std::unique_ptr<siso>()> exact_beside;
    stage_maker exact;
};

std::unique_ptr<siso> fast_then_exact(two_decoders parts);

} // namespace gr::iterlink
