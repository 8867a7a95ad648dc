// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/test_modulator.h"

#include "radio/burst_modem.h"
#include "radio/link_description.h"
#include "radio/waveforms.h"

namespace gr::iterlink {

test_modulator::test_modulator(const air_link& link)
    : d_modem(link.transfer().inner),
      d_waveform(waveform_of(link.chosen())),
      d_level(transmitted_level(link.chosen())),
      d_link(describe_link(*link.declaration(), link.chosen())),
      d_frames(std::max(1, link.chosen().integer("burst_symbols") / d_layout.slots))
{
}

test_modulator::test_modulator(const two_way_link& link)
    : d_modem(link.modem.uplink()),
      d_waveform(waveform_of(link.chosen)),
      d_level(transmitted_level(link.chosen)),
      d_link{ relay_link().relay->uplink_number,
              describe_link(relay_link(), link.chosen).description },
      d_frames(link.burst_frames())
{
}

int test_modulator::measure_burst() const
{
    return d_waveform->size(test_header{ .link = d_link }.write(), d_layout, d_frames)
        .samples;
}

antenna_symbols test_modulator::burst(std::uint16_t sender,
                                      std::uint32_t serial,
                                      std::uint32_t total) const
{
    const test_header header{ sender, serial, total, d_link };
    const test_frames made = test_frames::of(d_modem, d_frames, header);
    return d_waveform->modulate(header.write(), d_layout, made.antennas);
}

} // namespace gr::iterlink
