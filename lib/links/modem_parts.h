// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/codes/code_registry.h"
#include "links/link_declaration.h"
#include "transport/packet_parameters.h"
#include "util/declare.h"

#include <gnuradio/iterlink/simulation/bit_link.h>

//! The parameters and parts that links have in common. A link's file needs only this.
namespace gr::iterlink {

//! The parameters of a code, a modulation, a space-time code and a simulated channel.
const std::vector<parameter>& modem_parameters();

//! Some of those, by name. One that is written NAME=VALUE gets that default.
//! `channel` brings the parameters of its multipath along.
std::vector<parameter> shared_parameters(std::initializer_list<std::string_view> names);

/*!
 * A value for each of modem_parameters(): that in `fixed`, else the link's `chosen` one,
 * else the default. The functions below take such settings.
 */
settings modem_settings(const settings& chosen, parameter_values fixed = {});

//! For a link without the shared `channel`: one of its `own` or multipath, in sweeps
//! only.
std::vector<parameter> sweep_channel_parameters(const std::string& own);

//! Null unless `channel` is multipath.
std::shared_ptr<const subcarrier_channel> subcarrier_channel_of(const settings& chosen);

space_time_code signal_of(const settings& common);
code_options code_options_of(const settings& common);

//! The modem around any frame code.
modem modem_with(const settings& common, frame_code::sptr code);

//! The same modem with the simulated channel of these settings.
modem with_channel(modem parts, const settings& common);

//! The time slots of so many coded bits, when zeros fill the signal's last block.
std::int64_t slots_of(const space_time_code& signal, std::int64_t coded_bits);

//! A named code, a bit interleaver and a modulation.
struct bit_interleaved {
    settings common;
    named_code::sptr code = parse_code(common.text("code"));

    std::int64_t slots() const;
    modem build() const;
};

} // namespace gr::iterlink
