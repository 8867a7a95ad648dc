// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/waveforms.h"

#include "util/declare.h"
#include "waveform/single_carrier/single_carrier.h"

namespace gr::iterlink {

std::vector<parameter> waveform_parameters()
{
    using namespace declare;
    return { as(role::transmitter,
                integer("padding", single_carrier::default_padding, 0, 1 << 16,
                        "symbols of silence at each end of a burst")) };
}

waveform::sptr waveform_of(const settings& chosen)
{
    return single_carrier::make_waveform(chosen.integer("padding"));
}

const waveform& default_waveform()
{
    static const waveform::sptr shared = single_carrier::make_waveform();
    return *shared;
}

} // namespace gr::iterlink
