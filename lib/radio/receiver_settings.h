// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/link_description.h"

#include <gnuradio/iterlink/radio/air_link.h>

namespace gr::iterlink {

//! Every link's parameters that a receiver may set, and those of its channel estimator.
ITERLINK_API std::vector<parameter> receiver_parameters();

//! What a receiver is given beforehand, whichever link a burst turns out to have.
class receiver_setup
{
public:
    /*!
     * \param overrides values of receiver_parameters(), and any code or codebook that is
     *     in a file
     * \param links the user's own: composed ones, and those with such a file
     */
    explicit receiver_setup(parameter_values overrides = {},
                            const std::vector<air_link>& links = {});

    int refinements() const { return d_refinements; }
    const parameter_values& overrides() const { return d_overrides; }

    //! Throws std::invalid_argument unless the label describes a link that it knows.
    described_link link_of(const burst_label& label) const
    {
        return read_description(label, d_own);
    }

    /*!
     * The link's transfer settings at a receiver with `rx_antennas`. The header's values
     * come first. A `preset` among the overrides then replaces its iteration counts and
     * chooses the receiver's own settings. The other overrides come last, where the link
     * has a use for them.
     */
    settings settings_for(const described_link& described, int rx_antennas) const;

private:
    void take_files_from_overrides();

    parameter_values d_overrides;
    own_links d_own;
    int d_refinements = 0;
};

} // namespace gr::iterlink
