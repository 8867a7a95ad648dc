// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/impairments.h>

#include "channel/fractional_filter.h"
#include "channel/noise_pulses.h"
#include "channel/rotation.h"
#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <optional>

namespace gr::iterlink {
namespace {

using streams = impairments::streams;

float amplitude_of(double decibels)
{
    return static_cast<float>(std::pow(10, decibels / 20));
}

//! Drops, repeats and attenuates complete bursts.
class burst_impairments
{
public:
    burst_impairments(const impairment_config& config, std::uint64_t seed)
        : d_config(config),
          d_random(seed),
          d_fade(amplitude_of(-config.start_fade_db))
    {
    }

    streams apply(antenna_inputs in)
    {
        streams out(in.size());
        if (d_config.burst_loss == 0 && d_config.burst_repeat == 0 && d_fade == 1) {
            for (std::size_t antenna = 0; antenna < in.size(); ++antenna)
                out[antenna].assign(in[antenna].begin(), in[antenna].end());
            return out;
        }
        d_repetition.resize(in.size());
        for (auto& antenna : out)
            antenna.reserve(in[0].size());
        for (std::size_t item = 0; item < in[0].size(); ++item) {
            const bool silent = std::all_of(in.begin(), in.end(), [&](auto antenna) {
                return antenna[item] == sample();
            });
            if (!silent && d_silence >= gap)
                begin_burst();
            d_silence = silent ? d_silence + 1 : 0;
            const float gain =
                d_lost                                                       ? 0
                : d_age++ < samples_per_symbol * d_config.start_fade_symbols ? d_fade
                                                                             : 1;
            for (std::size_t antenna = 0; antenna < in.size(); ++antenna) {
                out[antenna].push_back(gain * in[antenna][item]);
                if (d_repeated)
                    d_repetition[antenna].push_back(out[antenna].back());
            }
            if (d_repeated &&
                (d_silence == gap || d_repetition[0].size() == longest_repetition))
                repeat_burst(out);
        }
        return out;
    }

private:
    static constexpr std::int64_t gap = 32;
    static constexpr std::size_t longest_repetition = 1 << 21;

    void begin_burst()
    {
        d_lost = d_random.uniform() < d_config.burst_loss;
        d_repeated = d_random.uniform() < d_config.burst_repeat;
        d_age = 0;
    }

    void repeat_burst(streams& out)
    {
        for (std::size_t antenna = 0; antenna < out.size(); ++antenna) {
            out[antenna].insert(out[antenna].end(), d_repetition[antenna].begin(),
                                d_repetition[antenna].end());
            d_repetition[antenna].clear();
        }
        d_repeated = false;
    }

    impairment_config d_config;
    random_stream d_random;
    float d_fade;
    std::int64_t d_silence = gap;
    std::int64_t d_age = 0;
    bool d_lost = false;
    bool d_repeated = false;
    streams d_repetition;
};

//! Resamples each antenna at the receiver's sampling times, which applies the delay, the
//! skew and the clock offset.
class resampler
{
public:
    explicit resampler(const impairment_config& config)
        : d_config(config),
          d_step(1 / (1 + config.clock_ppm * 1e-6))
    {
    }

    streams apply(const streams& in)
    {
        constexpr int margin = fractional_filter::reach + 4;
        d_history.resize(in.size());
        for (std::size_t antenna = 0; antenna < in.size(); ++antenna)
            d_history[antenna].insert(d_history[antenna].end(), in[antenna].begin(),
                                      in[antenna].end());
        // Under a long delay, this makes the output keep pace with the input rather than
        // come all at once.
        const double end = static_cast<double>(std::ssize(d_history[0])) -
                           std::max<double>(margin, d_config.delay);
        const auto time = [&](std::int64_t item) {
            return static_cast<double>(item) * d_step - d_config.delay -
                   static_cast<double>(d_dropped);
        };
        const std::int64_t first = d_produced;
        while (time(d_produced) < end)
            ++d_produced;
        streams out(in.size(), std::vector<sample>(d_produced - first));
        for (std::size_t antenna = 0; antenna < in.size(); ++antenna) {
            const double skew = antenna == 1 ? samples_per_symbol * d_config.skew : 0;
            fractional_filter::interpolator().apply(
                d_history[antenna], time(first) - skew, d_step, out[antenna]);
        }
        const auto consumed =
            static_cast<std::int64_t>(std::max(0.0, time(d_produced) - margin));
        for (auto& antenna : d_history)
            antenna.erase(antenna.begin(), antenna.begin() + consumed);
        d_dropped += consumed;
        return out;
    }

private:
    impairment_config d_config;
    double d_step;
    streams d_history;
    std::int64_t d_dropped = 0;
    std::int64_t d_produced = 0;
};

//! The receiver's front end: frequency offset, phase noise, thermal noise, IQ imbalance,
//! DC offset and quantisation. The antennas of one radio share the oscillator.
class front_end
{
public:
    front_end(const impairment_config& config, int antennas, std::uint64_t seed)
        : d_config(config),
          d_phase_noise(seed, antennas)
    {
        set_snr_db(config.snr_db);
        for (int antenna = 0; antenna < antennas; ++antenna)
            d_noises.emplace_back(seed, antenna);
    }

    void set_snr_db(double snr_db)
    {
        d_variance = noise_variance(snr_db) * samples_per_symbol * burst_amplitude *
                     burst_amplitude;
    }

    void apply(streams& signal)
    {
        std::vector<sample> oscillator(signal[0].size());
        d_phase_noise.add(oscillator, 2 * d_config.phase_noise * d_config.phase_noise /
                                          samples_per_symbol);
        for (sample& step : oscillator) {
            d_config.carrier_offset += d_config.carrier_drift / samples_per_symbol;
            d_phase +=
                step.real() + two_pi * d_config.carrier_offset / samples_per_symbol;
            d_phase -= d_phase > two_pi ? two_pi : d_phase < 0 ? -two_pi : 0;
            step = std::polar(1.0F, static_cast<float>(d_phase));
        }
        for (std::size_t antenna = 0; antenna < signal.size(); ++antenna) {
            std::transform(oscillator.begin(), oscillator.end(), signal[antenna].begin(),
                           signal[antenna].begin(), std::multiplies());
            const double excess = antenna == 1 ? d_config.second_noise_db : 0;
            d_noises[antenna].add(signal[antenna],
                                  d_variance * std::pow(10, excess / 10));
            if (d_config.inverted)
                for (sample& value : signal[antenna])
                    value = std::conj(value);
            step_gain(signal[antenna]);
            convert(signal[antenna]);
        }
        d_samples += std::ssize(oscillator);
        d_config.carrier_offset =
            std::remainder(d_config.carrier_offset, samples_per_symbol);
    }

private:
    void step_gain(std::span<sample> signal) const
    {
        const float lower = amplitude_of(-d_config.gain_step_db);
        for (std::int64_t item = 0; item < std::ssize(signal) && lower != 1; ++item)
            signal[item] *=
                (d_samples + item) / d_config.gain_step_every % 2 == 0 ? 1 : lower;
    }

    void convert(std::span<sample> signal) const
    {
        const float full_scale = 2 + burst_amplitude * amplitude_of(d_config.tone_db);
        const sample iq_imbalance = std::polar(amplitude_of(d_config.iq_gain_db),
                                               static_cast<float>(d_config.iq_phase));
        const sample offset =
            std::polar(static_cast<float>(d_config.dc_offset) * burst_amplitude, 1.0F);
        const float step = std::ldexp(full_scale, 1 - d_config.bits);
        const float level = amplitude_of(d_config.level_db);
        const auto quantised = [&](float part) {
            return level * (d_config.bits == 0
                                ? part
                                : step * std::floor(std::clamp(part, -full_scale,
                                                               full_scale - step) /
                                                        step +
                                                    0.5F));
        };
        for (sample& value : signal)
            value = { quantised(value.real() + offset.real()),
                      quantised((value * iq_imbalance).imag() + offset.imag()) };
    }

    impairment_config d_config;
    gaussian_noise d_phase_noise;
    std::vector<gaussian_noise> d_noises;
    double d_variance = 0;
    double d_phase = 0;
    std::int64_t d_samples = 0;
};

} // namespace

struct impairments::stages {
    impairment_config config;
    std::size_t tx_antennas;
    std::size_t rx_antennas;
    burst_impairments bursts;
    resampler clock;
    fading_channel paths;
    front_end receiver;
    std::optional<multipath_channel> echoes{};
    std::optional<noise_pulses> pulses{};
    std::int64_t items = 0; //!< samples so far, at the receiver's clock

    void add_tone(streams& signal) const
    {
        std::vector<sample> tone(signal[0].size(),
                                 burst_amplitude * amplitude_of(config.tone_db));
        const double step = config.tone_frequency / samples_per_symbol;
        rotate(tone, step * static_cast<double>(items), step, tone.data());
        for (auto& antenna : signal)
            std::transform(tone.begin(), tone.end(), antenna.begin(), antenna.begin(),
                           std::plus());
    }

    void overflow(streams& signal) const
    {
        const std::int64_t period =
            std::int64_t{ config.overflow_every } + config.overflow_samples;
        for (auto& antenna : signal) {
            std::size_t kept = 0;
            for (std::size_t item = 0; item < antenna.size(); ++item)
                if ((items + static_cast<std::int64_t>(item)) % period <
                    config.overflow_every)
                    antenna[kept++] = antenna[item];
            antenna.resize(kept);
        }
    }
};

impairments::impairments(const impairment_config& config,
                         int tx_antennas,
                         int rx_antennas,
                         std::uint64_t seed)
{
    in_range("delay", config.delay, 0, 1e7);
    in_range("skew", config.skew, -1, 1);
    in_range("clock_ppm", config.clock_ppm, -1e4, 1e4);
    in_range("overflow_samples", config.overflow_samples, 0, 1 << 30);
    in_range("rx_antennas", rx_antennas, 1, limits::antennas);
    random_stream seeds(seed);
    d_stages = std::make_unique<stages>(stages{
        config, static_cast<std::size_t>(tx_antennas),
        static_cast<std::size_t>(rx_antennas), burst_impairments(config, seeds.next()),
        resampler(config),
        fading_channel({ config.fading ? fading_model::clarke : fading_model::none,
                         tx_antennas, rx_antennas, config.doppler / samples_per_symbol },
                       seeds.next()),
        front_end(config, rx_antennas, seeds.next()) });
    if (config.multipath != nullptr)
        d_stages->echoes.emplace(*config.multipath, tx_antennas, rx_antennas,
                                 seeds.next());
    in_range("gain_step_every", config.gain_step_every, 1, 1 << 30);
    in_range("pulse_samples", config.pulse_samples, 1, 1 << 20);
    if (in_range("pulse_share", config.pulse_share, 0, 0.5) > 0)
        d_stages->pulses.emplace(config, rx_antennas, seeds.next());
}

impairments::impairments(impairments&&) noexcept = default;
impairments& impairments::operator=(impairments&&) noexcept = default;
impairments::~impairments() = default;

void impairments::set_snr_db(double snr_db) { d_stages->receiver.set_snr_db(snr_db); }

streams impairments::apply(antenna_inputs transmitted)
{
    stages& all = *d_stages;
    require_size("transmitted", transmitted.size(), all.tx_antennas);
    for (const auto antenna : transmitted)
        require_size("each transmit antenna", antenna.size(), transmitted[0].size());
    streams sent = all.clock.apply(all.bursts.apply(transmitted));
    const std::size_t count = sent[0].size();
    if (all.config.dead_antenna >= 1 && all.config.dead_antenna <= std::ssize(sent))
        sent[all.config.dead_antenna - 1].assign(count, 0);
    const double step = all.config.carrier_skew / samples_per_symbol;
    if (sent.size() > 1 && step != 0)
        rotate(sent[1], step * static_cast<double>(all.items), step, sent[1].data());

    streams received(all.rx_antennas, std::vector<sample>(count));
    if (all.echoes)
        all.echoes->apply(spans_of<const sample>(sent), spans_of<sample>(received));
    else
        all.paths.apply(spans_of<const sample>(sent), spans_of<sample>(received));
    if (all.config.tone_db > impairment_config().tone_db)
        all.add_tone(received);
    if (all.pulses)
        all.pulses->add_to(received);
    all.receiver.apply(received);
    if (all.config.overflow_every > 0)
        all.overflow(received);
    all.items += static_cast<std::int64_t>(count);
    return received;
}

} // namespace gr::iterlink
