// SPDX-License-Identifier: GPL-3.0-or-later
// A SoapySDR driver, driver=iterlink_virtual, on the virtual USRP's air. It has what
// makes the cheap radios awkward: few channels, few rates, 8 bits, no clock for timed
// bursts, and a long transmit buffer that is discarded when the stream is closed.
#include "virtual_usrp/air/receive_chain.h"
#include "virtual_usrp/air/transmit_channel.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.hpp>
#include <SoapySDR/Registry.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace gr::iterlink::virtual_air {
namespace {

struct radio_model {
    std::size_t rx_channels;
    std::size_t tx_channels;
    SoapySDR::Range frequencies;
    SoapySDR::RangeList rates;
    double most_gain;
    int bits;
};

const radio_model& model_named(const std::string& name)
{
    static const std::map<std::string, radio_model> models{
        { "hackrf",
          { 1, 1, { 1e6, 6e9 }, { { 1e6, 1e6 }, { 2e6, 2e6 }, { 4e6, 4e6 } }, 60, 8 } },
        { "rtlsdr",
          { 1, 0, { 24e6, 1764e6 }, { { 225001, 300000 }, { 900001, 3.2e6 } }, 50, 8 } },
        { "lime", { 2, 2, { 1e5, 3.8e9 }, { { 1e5, 61.44e6 } }, 60, 12 } },
    };
    if (!models.contains(name))
        throw std::runtime_error("no virtual radio is called '" + name + "'");
    return models.at(name);
}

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
        return way == SOAPY_SDR_RX ? d_model.rx_channels : d_model.tx_channels;
    }
    std::vector<std::string> listAntennas(int /*way*/,
                                          std::size_t /*channel*/) const override
    {
        return { "TX/RX" };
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

    std::vector<std::string> listFrequencies(int /*way*/,
                                             std::size_t /*channel*/) const override
    {
        return { "RF" };
    }
    SoapySDR::RangeList getFrequencyRange(int /*way*/,
                                          std::size_t /*channel*/,
                                          const std::string& /*name*/) const override
    {
        return { d_model.frequencies };
    }
    //! As the RTL-SDR's driver does, it reports whatever it was asked for.
    void setFrequency(int way,
                      std::size_t channel,
                      const std::string& /*name*/,
                      double hertz,
                      const SoapySDR::Kwargs& /*arguments*/) override
    {
        d_settings[way][channel].frequency = hertz;
    }
    double
    getFrequency(int way, std::size_t channel, const std::string& /*name*/) const override
    {
        return d_settings[way][channel].frequency;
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
        if (d_is_busy || format != SOAPY_SDR_CF32)
            throw std::runtime_error("the virtual radio's stream cannot be opened");
        if (way == SOAPY_SDR_RX)
            d_receiver.emplace(
                d_room,
                [this, count = channels.size()] { return tunings(SOAPY_SDR_RX, count); },
                buffered_samples);
        for (std::size_t port = 0; way == SOAPY_SDR_TX && port < channels.size(); ++port)
            d_transmitters.emplace_back(d_room.air, buffered_samples);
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
        if (is_receiver(stream))
            d_receiver->start(
                std::vector<air_seconds>(d_streaming[SOAPY_SDR_RX], air_time()));
        return 0;
    }

    void closeStream(SoapySDR::Stream* stream) override
    {
        if (is_receiver(stream))
            return d_receiver.reset();
        for (transmit_channel& each : d_transmitters)
            each.discard_queue();
        d_transmitters.clear();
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
            return what == receive_chain::status::overflow ? SOAPY_SDR_OVERFLOW
                                                           : SOAPY_SDR_TIMEOUT;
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
        const air_seconds deadline = air_time() + 1e-6L * timeout;
        for (transmit_channel& each : d_transmitters)
            if (!each.wait_for_room(count, deadline))
                return SOAPY_SDR_TIMEOUT;
        const std::vector<tuning> all = tunings(SOAPY_SDR_TX, d_transmitters.size());
        const air_seconds arrival = air_time();
        for (std::size_t port = 0; port < all.size(); ++port)
            d_transmitters[port].send(
                all[port], { static_cast<const sample*>(buffers[port]), count },
                { arrival });
        return static_cast<int>(count);
    }

private:
    static constexpr std::size_t packet_samples = 8192;
    static constexpr std::size_t buffered_samples = 1 << 20;

    struct setting {
        double frequency = 100e6;
        double rate = 1e6;
        double gain = 0;
    };

    bool is_receiver(const SoapySDR::Stream* stream) const
    {
        return reinterpret_cast<const std::size_t*>(stream) == &d_streaming[SOAPY_SDR_RX];
    }

    std::vector<tuning> tunings(int way, std::size_t channels) const
    {
        std::vector<tuning> all;
        for (const setting& set : std::span(d_settings[way]).first(channels))
            all.push_back({ d_number, all.size(), set.frequency * d_scale,
                            set.rate * d_scale, set.gain - d_model.most_gain / 2 });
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
    std::deque<transmit_channel> d_transmitters;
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
