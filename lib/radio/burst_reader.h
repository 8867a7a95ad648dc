// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/single_carrier/burst_finder.h"
#include "radio/link_description.h"
#include "radio/payload.h"

#include <gnuradio/iterlink/radio/transfer_link.h>

namespace gr::iterlink {

struct burst_contents {
    std::string refusal{}; //!< why the burst was skipped, or empty
    std::string link{};
    int payload_bytes = 0;
    fountain_method lt_method = fountain_method::inactivation;
    std::vector<std::uint8_t> packets{}; //!< those that the selector kept
    int packets_seen = 0;
    int frames = 0;
    int passes = 0;
};

//! Decodes bursts of any link, from their own descriptions. One object serves one thread.
class burst_reader
{
public:
    //! What a receiver may choose for itself. The link's own go to any link that has
    //! them.
    static std::vector<parameter> parameters();

    explicit burst_reader(parameter_values chosen = {});

    burst_contents read(const found_burst& burst);

private:
    void build(const link_description& described, std::size_t antennas);

    parameter_values d_chosen;
    int d_refinements;
    link_description d_described;
    std::size_t d_antennas = 0;
    std::string d_refusal; //!< of that description
    std::unique_ptr<transfer_link> d_link;
    std::unique_ptr<payload_decoder> d_decoder;
};

} // namespace gr::iterlink
