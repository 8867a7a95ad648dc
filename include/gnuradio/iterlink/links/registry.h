// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/links/link_choice.h>
#include <gnuradio/iterlink/simulation/link.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

//! One of the links that a name selects.
struct link_type {
    std::string name;
    std::string summary;
    //! Its parameters in a sweep, whose defaults are its paper's settings.
    std::vector<parameter> parameters;
    //! Makes its sweep, from settings of those parameters.
    link::sptr (*make)(const settings&);
    /*!
     * Makes the modem of a transfer. If the link's own parameters leave the length of its
     * frames open, they hold at least `frame_bits` data bits.
     */
    modem (*make_modem)(const settings&, int frame_bits);
    //! An Eb/N0 in dB at which its default settings carry a file with ease.
    double transfer_ebn0_db;
};

//! Every link that has a name.
ITERLINK_API const std::vector<link_type>& link_types();

//! The link that commands and constructors use when they are given no name.
ITERLINK_API const std::string& default_link_name();

//! Throws std::invalid_argument, with the names that there are, for an unknown one.
ITERLINK_API const link_type& find_link_type(const std::string& name);

/*!
 * \param name that of one of link_types()
 * \param given the link's parameters that differ from their defaults
 */
ITERLINK_API link::sptr make_link(const std::string& name,
                                  const parameter_values& given = {});

//! The sweep of any link. A parameter that does not apply has no effect on it.
ITERLINK_API link::sptr make_link(const link_choice& choice);

} // namespace gr::iterlink
