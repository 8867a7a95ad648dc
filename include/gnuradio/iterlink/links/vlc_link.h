// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/source/vlc_frame.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/links/link_choice.h>

namespace gr::iterlink {

//! The vlc-cm link set up for a source's own symbols: what its two ends share.
struct ITERLINK_API vlc_link {
    static const link_use use;
    //! The name under which the registry lists the link.
    static const char* name();

    //! Takes the link's parameters that differ from their defaults.
    explicit vlc_link(const parameter_values& given = {});
    //! From that link, of any use.
    explicit vlc_link(const link_choice& link);

    //! The source's entropy a time slot. The length and the dummy zeros are not counted.
    double bits_per_slot() const;

    link_choice choice;
    settings chosen;
    vlc_frame frame;
    modem inner; //!< its data bits are those of `frame`
};

} // namespace gr::iterlink
