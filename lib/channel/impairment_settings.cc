// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/impairment_settings.h>

#include "channel/multipath/multipath_settings.h"
#include "util/checks.h"
#include "util/declare.h"

#include <mutex>

namespace gr::iterlink {
namespace {

//! An impairment_config owns nothing, so that it can be a constant. These are kept for
//! it.
const multipath_config* lasting_multipath(const settings& chosen)
{
    if (chosen.text("profile") == "none") {
        if (chosen.real("doppler_hz") > 0)
            refuse("doppler_hz needs a profile; flat fading takes doppler");
        return nullptr;
    }
    if (chosen.real("doppler") > 0)
        refuse("doppler is for flat fading; a profile takes doppler_hz");
    static std::mutex mutex;
    static auto& kept =
        *new std::map<std::tuple<std::string, double, double>, multipath_config>;
    const multipath_config config = multipath_of(chosen);
    const std::lock_guard guard(mutex);
    return &kept.try_emplace(
                    { config.profile.text(), config.sample_rate, config.doppler_hz },
                    config)
                .first->second;
}

} // namespace

const std::vector<parameter>& impairment_parameters()
{
    using namespace declare;
    constexpr impairment_config none;
    static const std::vector<parameter> flat{
        real("snr_db", none.snr_db, -100, 1000, "of a burst's symbols"),
        real("delay", 0, 0, 1e7, "of the stream, in samples"),
        real("skew", 0, -1, 1, "delay of the second transmit antenna, in symbols"),
        real("carrier_offset", 0, -1, 1, "as a share of the symbol rate"),
        real("carrier_skew", 0, -1, 1, "further offset of the second transmit antenna"),
        real("clock_ppm", 0, -1e4, 1e4, "by which the receiver's sample clock is fast"),
        real("phase_noise", 0, 0, 1, "r.m.s. radians a symbol, as a random walk"),
        boolean("fading", false, "Clarke fading; without it every path has gain 1"),
        real("doppler", 0, 0, 0.5, "largest shift, in cycles a symbol"),
        integer("dead_antenna", 0, 0, 4, "the transmit antenna that is silent, from 1"),
        real("start_fade_db", 0, 0, 1000, "depth of a fade over the start of each burst"),
        not_with("start_fade_db", { "0" },
                 integer("start_fade_symbols", none.start_fade_symbols, 0, 1 << 20,
                         "length of that fade")),
        real("burst_loss", 0, 0, 1, "share of bursts lost"),
        real("burst_repeat", 0, 0, 1, "share of bursts heard twice"),
        integer("overflow_every", 0, 0, 1 << 30, "samples between overflows; 0 for none"),
        not_with("overflow_every", { "0" },
                 integer("overflow_samples", none.overflow_samples, 1, 1 << 30,
                         "samples that one drops")),
        real("dc_offset", 0, 0, 100, "over a burst's r.m.s. amplitude"),
        real("iq_gain_db", 0, -20, 20, "of Q over I"),
        real("iq_phase", 0, -1, 1, "error between I and Q, in radians"),
        integer("bits", 0, 0, 24, "of the converter; 0 for none"),
        real("level_db", 0, -200, 200, "gain behind the converter"),
        real("tone_db", none.tone_db, -1000, 100,
             "power of a steady tone over a burst's"),
        not_with("tone_db", { fmt::format("{}", none.tone_db) },
                 real("tone_frequency", none.tone_frequency, -1, 1,
                      "as a share of the symbol rate")),
        real("second_noise_db", 0, -100, 100,
             "further noise of the second receive antenna"),
        boolean("inverted", false, "whether the spectrum is inverted"),
        real("pulse_share", 0, 0, 0.5, "of the time under pulses of noise"),
        not_with("pulse_share", { "0" },
                 real("pulse_db", none.pulse_db, -100, 100,
                      "power of a pulse over a burst's")),
        not_with("pulse_share", { "0" },
                 integer("pulse_samples", none.pulse_samples, 1, 1 << 20,
                         "length of a pulse")),
        real("gain_step_db", 0, 0, 100, "by which the receiver's gain steps down and up"),
        not_with("gain_step_db", { "0" },
                 integer("gain_step_every", none.gain_step_every, 1, 1 << 30,
                         "samples between those steps")),
        real("carrier_drift", 0, -1e-3, 1e-3,
             "growth of the carrier offset in each symbol"),
    };
    static const std::vector<parameter> declared = [] {
        std::vector<parameter> all = flat;
        for (const parameter& each : multipath_parameters("none"))
            all.push_back(each.name == "sample_rate"
                              ? not_with("profile", { "none" }, each)
                              : each);
        return all;
    }();
    return declared;
}

impairment_config impairments_from(const parameter_values& given)
{
    const settings chosen = settings::obeyed(impairment_parameters(), given);
    return { .snr_db = chosen.real("snr_db"),
             .delay = chosen.real("delay"),
             .skew = chosen.real("skew"),
             .carrier_offset = chosen.real("carrier_offset"),
             .carrier_skew = chosen.real("carrier_skew"),
             .clock_ppm = chosen.real("clock_ppm"),
             .phase_noise = chosen.real("phase_noise"),
             .fading = chosen.boolean("fading") || chosen.real("doppler") > 0,
             .doppler = chosen.real("doppler"),
             .dead_antenna = chosen.integer("dead_antenna"),
             .start_fade_db = chosen.real("start_fade_db"),
             .start_fade_symbols = chosen.integer("start_fade_symbols"),
             .burst_loss = chosen.real("burst_loss"),
             .burst_repeat = chosen.real("burst_repeat"),
             .overflow_every = chosen.integer("overflow_every"),
             .overflow_samples = chosen.integer("overflow_samples"),
             .dc_offset = chosen.real("dc_offset"),
             .iq_gain_db = chosen.real("iq_gain_db"),
             .iq_phase = chosen.real("iq_phase"),
             .bits = chosen.integer("bits"),
             .level_db = chosen.real("level_db"),
             .tone_db = chosen.real("tone_db"),
             .tone_frequency = chosen.real("tone_frequency"),
             .second_noise_db = chosen.real("second_noise_db"),
             .inverted = chosen.boolean("inverted"),
             .multipath = lasting_multipath(chosen),
             .pulse_share = chosen.real("pulse_share"),
             .pulse_db = chosen.real("pulse_db"),
             .pulse_samples = chosen.integer("pulse_samples"),
             .gain_step_db = chosen.real("gain_step_db"),
             .gain_step_every = chosen.integer("gain_step_every"),
             .carrier_drift = chosen.real("carrier_drift") };
}

} // namespace gr::iterlink
