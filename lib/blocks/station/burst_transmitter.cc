// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/burst_transmitter.h>

#include "blocks/station/burst_sender.h"
#include "blocks/support/ordered_jobs.h"
#include "blocks/support/ports.h"
#include "waveform/burst.h"

#include <gnuradio/iterlink/simd/instruction_set.h>

namespace gr::iterlink {
namespace {

//! Bursts are modulated on several threads. None waits for the packets of the next.
class burst_transmitter_impl final : public burst_transmitter
{
public:
    burst_transmitter_impl(const air_link& link, double sample_rate, double lead)
        : gr::block("burst_transmitter",
                    ports<std::uint8_t>(1),
                    ports<sample>(link.tx_antennas())),
          d_burst_bytes(std::size_t{ 1 } * link.burst_packets() *
                        link.transfer().packets.packet_bytes()),
          d_outlet(*this,
                   sample_rate,
                   lead,
                   [this] { publish(*this, stats_port(), d_outlet.fields()); }),
          d_jobs(usual_threads(), [&] { return link; })
    {
        instruction_set(); // a bad ITERLINK_SIMD throws here, and not in a thread
        set_relative_rate(link.burst_samples(), d_burst_bytes);
        widen_outputs(*this, link.burst_samples());
    }

    bool start() override
    {
        if (inputs_are_new(*this))
            d_packets.clear();
        d_outlet.start();
        while (outputs_are_new(*this) && !d_jobs.empty())
            d_jobs.collect(std::chrono::seconds(1));
        return true;
    }

    bool stop() override
    {
        d_jobs.wait();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = is_idle() && !input_drained(*this, 0) ? 1 : 0;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        const bool ended = input_drained(*this, 0);
        gather({ static_cast<const std::uint8_t*>(inputs[0]),
                 static_cast<std::size_t>(available[0]) });
        if (ended && !d_packets.empty() && !d_jobs.full())
            start_burst();
        if (ended && is_idle())
            return WORK_DONE;
        if (d_outlet.empty())
            if (auto burst = d_jobs.collect(std::chrono::milliseconds(2)))
                d_outlet.send_back_to_back(std::move(*burst));
        return d_outlet.write(noutput_items, outputs);
    }

private:
    bool is_idle() const { return d_outlet.empty() && d_jobs.empty(); }

    void gather(std::span<const std::uint8_t> bytes)
    {
        std::size_t taken = 0;
        while (taken < bytes.size() && !d_jobs.full()) {
            const auto part = bytes.subspan(
                taken, std::min(bytes.size() - taken, d_burst_bytes - d_packets.size()));
            d_packets.insert(d_packets.end(), part.begin(), part.end());
            taken += part.size();
            if (d_packets.size() == d_burst_bytes)
                start_burst();
        }
        consume_each(static_cast<int>(taken));
    }

    void start_burst()
    {
        const auto number = static_cast<int>(d_started++ % burst_label::burst_numbers);
        d_jobs.start([packets = std::exchange(d_packets, {}), number](
                         const air_link& link) { return link.burst(packets, number); });
    }

    std::size_t d_burst_bytes;
    std::vector<std::uint8_t> d_packets;
    burst_sender d_outlet;
    ordered_jobs<air_link, antenna_symbols> d_jobs;
    std::int64_t d_started = 0;
};

} // namespace

burst_transmitter::sptr
burst_transmitter::make(const air_link& link, double sample_rate, double lead)
{
    return gnuradio::make_block_sptr<burst_transmitter_impl>(link, sample_rate, lead);
}

} // namespace gr::iterlink
