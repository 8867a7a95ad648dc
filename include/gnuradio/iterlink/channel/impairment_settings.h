// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/impairments.h>
#include <gnuradio/iterlink/util/parameters.h>

namespace gr::iterlink {

//! The fields of impairment_config as parameters, for Python, GRC and the virtual USRP.
ITERLINK_API const std::vector<parameter>& impairment_parameters();
//! Parses and checks these parameters. A `doppler` above 0 also turns `fading` on.
ITERLINK_API impairment_config impairments_from(const parameter_values& given);

} // namespace gr::iterlink
