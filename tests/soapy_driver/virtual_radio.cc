// SPDX-License-Identifier: GPL-3.0-or-later
// A SoapySDR driver, driver=iterlink_virtual, on the virtual USRP's air. It has what
// makes the cheap radios awkward, which radio_models.h lists for each make.
#include "radio_models.h"
#include "transmit_fifo.h"
#include "virtual_usrp/air/receive_chain.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace gr::iterlink::virtual_air {
namespace {

class virtual_radio final : public SoapySDR::Device
{
public:
    explicit virtual_radio(SoapySDR::Kwargs arguments)
        : d_model(model_named(arguments["model"])),
          d_number(radio_number(arguments["model"] + arguments["serial"])),
          d_scale(1 + 1e-6 * std::stod(arguments.emplace("ppm", "0").first->second)),
          d_is_busy(arguments["busy"] == "true")
    {
    }

    std::size_t getNumChannels(int way) const override
    {
        return d_model.channels.at(way);
    }

    std::vector<std::string> listAntennas(int way, std::size_t /*channel*/) const override
    {
        std::vector<std::string> names;
        for (const radio_model::port& each : d_model.ports.at(way))
            names.push_back(each.name);
        return names;
    }
    void setAntenna(int way, std::size_t channel, const std::string& name) override
    {
        const std::vector<std::string> names = listAntennas(way, channel);
        d_settings[way][channel].port =
            std::find(names.begin(), names.end(), name) - names.begin();
    }
    std::string getAntenna(int way, std::size_t channel) const override
    {
        return d_model.ports.at(way).at(d_settings[way][channel].port).name;
    }

    SoapySDR::RangeList getBandwidthRange(int /*way*/,
                                          std::size_t /*channel*/) const override
    {
        return d_model.bandwidths;
    }
    void setBandwidth(int way, std::size_t channel, double hertz) override
    {
        d_settings[way][channel].bandwidth = hertz;
    }
    double getBandwidth(int way, std::size_t channel) const override
    {
        return d_settings[way][channel].bandwidth.value_or(d_model.first_bandwidth);
    }

    std::vector<std::string> listGains(int /*way*/,
                                       std::size_t /*channel*/) const override
    {
        return { "VGA" };
    }
    SoapySDR::Range getGainRange(int /*way*/,
                                 std::size_t /*channel*/,
                                 const std::string& /*name*/) const override
    {
        return { 0, d_model.most_gain };
    }
    void setGain(int way,
                 std::size_t channel,
                 const std::string& /*name*/,
                 double gain) override
    {
        d_settings[way][channel].gain = gain;
    }
    double
    getGain(int way, std::size_t channel, const std::string& /*name*/) const override
    {
        return d_settings[way][channel].gain;
    }

    std::vector<std::string> listFrequencies(int /*way*/,
                                             std::size_t /*channel*/) const override
    {
        return d_model.has_mixer ? std::vector<std::string>{ "RF", "BB" }
                                 : std::vector<std::string>{ "RF" };
    }
    SoapySDR::RangeList getFrequencyRange(int /*way*/,
                                          std::size_t /*channel*/) const override
    {
        return { d_model.frequencies };
    }
    SoapySDR::RangeList getFrequencyRange(int /*way*/,
                                          std::size_t /*channel*/,
                                          const std::string& name) const override
    {
        return { name == "RF" ? d_model.frequencies : SoapySDR::Range(-10e6, 10e6) };
    }
    //! As the Lime's driver does, it takes no notice of an OFFSET.
    void setFrequency(int way,
                      std::size_t channel,
                      double hertz,
                      const SoapySDR::Kwargs& /*arguments*/) override
    {
        d_settings[way][channel].frequency = hertz;
        d_settings[way][channel].mixer = 0;
    }
    //! As the RTL-SDR's driver does, it reports whatever it was asked for.
    void setFrequency(int way,
                      std::size_t channel,
                      const std::string& name,
                      double hertz,
                      const SoapySDR::Kwargs& /*arguments*/) override
    {
        setting& set = d_settings[way][channel];
        (name == "RF" ? set.frequency : set.mixer) = hertz;
    }
    //! As the Lime's driver does, it leaves the mixer out.
    double getFrequency(int way, std::size_t channel) const override
    {
        return d_settings[way][channel].frequency;
    }
    double
    getFrequency(int way, std::size_t channel, const std::string& name) const override
    {
        const setting& set = d_settings[way][channel];
        return name == "RF" ? set.frequency : set.mixer;
    }

    SoapySDR::RangeList getSampleRateRange(int /*way*/,
                                           std::size_t /*channel*/) const override
    {
        return d_model.rates;
    }
    void setSampleRate(int way, std::size_t channel, double rate) override
    {
        d_settings[way][channel].rate = rate;
    }
    double getSampleRate(int way, std::size_t channel) const override
    {
        return d_settings[way][channel].rate;
    }

    SoapySDR::Stream* setupStream(int way,
                                  const std::string& format,
                                  const std::vector<std::size_t>& channels,
                                  const SoapySDR::Kwargs& /*arguments*/) override
    {
        if (d_is_busy || format != SOAPY_SDR_CF32 || d_streaming[way] > 0)
            throw std::runtime_error("the virtual radio's stream cannot be opened");
        if (way == SOAPY_SDR_RX) {
            // The noise of all that the filter passes folds into the band.
            room around = d_room;
            if (d_model.first_bandwidth > 0)
                around.channel_config.snr_db -=
                    10 * std::log10(
                             std::max(1.0, getBandwidth(way, 0) / getSampleRate(way, 0)));
            d_receiver.emplace(
                around,
                [this, count = channels.size()] { return tunings(SOAPY_SDR_RX, count); },
                buffered_samples);
        } else {
            d_transmitter.emplace(d_room, tunings(way, channels.size()),
                                  d_model.held_samples);
        }
        d_streaming[way] = channels.size();
        return reinterpret_cast<SoapySDR::Stream*>(&d_streaming[way]);
    }

    std::size_t getStreamMTU(SoapySDR::Stream* /*stream*/) const override
    {
        return packet_samples;
    }

    int activateStream(SoapySDR::Stream* stream,
                       int flags,
                       long long /*time*/,
                       std::size_t /*count*/) override
    {
        if (flags != 0)
            return SOAPY_SDR_NOT_SUPPORTED;
        if (is_receiver(stream)) {
            // A busy computer takes this long to run a new thread.
            d_running_from = air_time() + (d_model.starts_thread ? 0.2 : 0);
            d_receiver->start(
                std::vector<air_seconds>(d_streaming[SOAPY_SDR_RX], d_running_from));
        }
        return 0;
    }

    int
    deactivateStream(SoapySDR::Stream* stream, int /*flags*/, long long /*time*/) override
    {
        if (is_receiver(stream) && air_time() < d_running_from)
            std::this_thread::sleep_for(std::chrono::hours(1));
        if (!is_receiver(stream))
            d_transmitter.reset();
        return 0;
    }

    void closeStream(SoapySDR::Stream* stream) override
    {
        is_receiver(stream) ? d_receiver.reset() : d_transmitter.reset();
        *reinterpret_cast<std::size_t*>(stream) = 0;
    }

    int readStream(SoapySDR::Stream* /*stream*/,
                   void* const* buffers,
                   std::size_t most,
                   int& flags,
                   long long& /*time*/,
                   long timeout) override
    {
        flags = 0;
        const std::span ports(buffers, d_streaming[SOAPY_SDR_RX]);
        const auto [what, count, time] =
            d_receiver->read(ports, most, air_time() + 1e-6L * timeout);
        if (what != receive_chain::status::ready)
            return what == receive_chain::status::overflow && d_model.reports_overflows
                       ? SOAPY_SDR_OVERFLOW
                       : SOAPY_SDR_TIMEOUT;
        if (ports.size() > 1 && !d_model.streams_two)
            return SOAPY_SDR_STREAM_ERROR;
        const auto steps = static_cast<float>(1 << (d_model.bits - 1));
        for (void* port : ports)
            for (float& part : std::span(static_cast<float*>(port), 2 * count))
                part = std::min(std::round(part * steps), steps - 1) / steps;
        return static_cast<int>(count);
    }

    int writeStream(SoapySDR::Stream* /*stream*/,
                    const void* const* buffers,
                    std::size_t count,
                    int& flags,
                    long long /*time*/,
                    long timeout) override
    {
        if ((flags & SOAPY_SDR_HAS_TIME) != 0)
            return SOAPY_SDR_NOT_SUPPORTED;
        count = std::min(count, packet_samples);
        if (d_streaming[SOAPY_SDR_TX] > 1 && !d_model.streams_two)
            return SOAPY_SDR_STREAM_ERROR;
        transmit_fifo::packet packet;
        for (const void* port : std::span(buffers, d_streaming[SOAPY_SDR_TX]))
            packet.emplace_back(static_cast<const sample*>(port),
                                static_cast<const sample*>(port) + count);
        return d_transmitter->add(std::move(packet), std::chrono::microseconds(timeout))
                   ? static_cast<int>(count)
                   : SOAPY_SDR_TIMEOUT;
    }

private:
    static constexpr std::size_t packet_samples = 4096;
    static constexpr std::size_t buffered_samples = 1 << 20;

    struct setting {
        double frequency = 100e6;
        double rate = 1e6;
        double gain = 0;
        double mixer = 0;
        std::size_t port = 0;
        std::optional<double> bandwidth;
    };

    bool is_receiver(const SoapySDR::Stream* stream) const
    {
        return reinterpret_cast<const std::size_t*>(stream) == &d_streaming[SOAPY_SDR_RX];
    }

    std::vector<tuning> tunings(int way, std::size_t channels) const
    {
        std::vector<tuning> all;
        for (const setting& set : std::span(d_settings[way]).first(channels)) {
            const SoapySDR::Range band = d_model.ports.at(way).at(set.port).band;
            const bool is_matched =
                set.frequency >= band.minimum() && set.frequency <= band.maximum();
            all.push_back({ d_number, all.size(), (set.frequency + set.mixer) * d_scale,
                            set.rate * d_scale,
                            set.gain - d_model.most_gain / 2 - (is_matched ? 0 : 30) });
        }
        return all;
    }

    room d_room;
    const radio_model& d_model;
    std::uint64_t d_number;
    double d_scale;
    bool d_is_busy;
    std::array<std::array<setting, 2>, 2> d_settings{};
    std::array<std::size_t, 2>
        d_streaming{}; //!< channels; an entry's address is its stream
    std::optional<receive_chain> d_receiver;
    std::optional<transmit_fifo> d_transmitter;
    air_seconds d_running_from = 0;
};

SoapySDR::KwargsList find(const SoapySDR::Kwargs& hint)
{
    const auto driver = hint.find("driver");
    return driver != hint.end() && driver->second == "iterlink_virtual" &&
                   hint.contains("model")
               ? SoapySDR::KwargsList{ hint }
               : SoapySDR::KwargsList();
}

SoapySDR::Device* make(const SoapySDR::Kwargs& arguments)
{
    return new virtual_radio(arguments);
}

const SoapySDR::Registry
    registration("iterlink_virtual", find, make, SOAPY_SDR_ABI_VERSION);

} // namespace
} // namespace gr::iterlink::virtual_air
