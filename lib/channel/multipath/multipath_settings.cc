// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/multipath/multipath_settings.h"

#include "channel/multipath/tap_gains.h"
#include "util/declare.h"

namespace gr::iterlink {

std::vector<parameter> multipath_parameters(const std::string& default_profile)
{
    using namespace declare;
    std::vector<std::string> forms = multipath_profile::names();
    std::erase(forms, default_profile);
    forms.insert(forms.begin(), default_profile);
    forms.insert(forms.end(), { "taps:DELAY/DB ...", "file:PATH" });
    return {
        or_file([](const std::string& value) { return value.starts_with("file:"); },
                text("profile", forms, "the delay profile of a multipath channel")),
        only_with("profile", { "tdl-*" },
                  real("delay_spread", 100e-9, 0, 1e-3,
                       "of the TDL profiles, r.m.s. in seconds")),
        real("sample_rate", 10e6, 1, 1e10, "of the signal in that channel, in Hz"),
        real("doppler_hz", 0, 0, 1e8, "largest shift of each of its taps"),
    };
}

multipath_config multipath_of(const settings& chosen)
{
    return checked(
        { multipath_profile::named(chosen.text("profile"), chosen.real("delay_spread")),
          chosen.real("sample_rate"), chosen.real("doppler_hz") });
}

} // namespace gr::iterlink
