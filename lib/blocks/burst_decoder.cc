// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_decoder.h>

#include "blocks/ordered_jobs.h"
#include "blocks/radio_tags.h"
#include "blocks/stream_block.h"
#include "util/checks.h"
#include "radio/burst_reader.h"
#include "transport/file_listener.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class burst_decoder_impl final : public stream_block<burst_decoder>
{
public:
    burst_decoder_impl(int rx_antennas, bool live, const parameter_values& parameters)
        : gr::block(
              "burst_decoder",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<std::uint8_t>(1)),
          stream_block(rx_antennas),
          d_live(live),
          d_jobs(usual_threads(), [&] { return burst_reader(parameters); })
    {
        message_port_register_out(stats_port());
    }

    bool stop() override
    {
        d_jobs.wait();
        return true;
    }

private:
    bool busy() const override { return !d_jobs.empty(); }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const int items = common_items(available);
        collect(std::chrono::milliseconds(items == 0 ? 2 : 0));
        if (items > 0)
            consume_each(d_burst ? gather(port_spans<const sample>(inputs, items))
                                 : seek(items));
    }

    void finish() override
    {
        while (busy())
            collect(std::chrono::seconds(1));
    }

    void forget_input() override { d_burst.reset(); }
    //! The file's bytes go on where they stopped.
    void forget_output() override {}

    //! Returns the items before the next burst's tag.
    int seek(int items)
    {
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, items, burst_key());
        for (const tag_t& tag : tags) {
            if (!pmt::is_u8vector(tag.value) ||
                pmt::length(tag.value) < burst_header::bytes)
                continue;
            const std::vector<std::uint8_t> label = pmt::u8vector_elements(tag.value);
            if (!burst_header::read(label).plausible())
                continue;
            d_burst = { burst_header::read(label),
                        { label.begin() + burst_header::bytes, label.end() } };
            return static_cast<int>(tag.offset - nitems_read(0));
        }
        return items;
    }

    int gather(antenna_inputs symbols)
    {
        antenna_symbols& payload = d_burst->payload;
        payload.resize(symbols.size());
        const auto count =
            std::min(std::ssize(symbols[0]),
                     d_burst->header.payload_symbols - std::ssize(payload[0]));
        for (std::size_t antenna = 0; antenna < payload.size(); ++antenna)
            payload[antenna].insert(payload[antenna].end(), symbols[antenna].begin(),
                                    symbols[antenna].begin() + count);
        if (std::ssize(payload[0]) == d_burst->header.payload_symbols)
            decode(*std::exchange(d_burst, std::nullopt));
        return static_cast<int>(count);
    }

    void decode(found_burst burst)
    {
        while (!d_live && d_jobs.full())
            collect(std::chrono::seconds(1));
        if (d_jobs.full()) {
            if (d_dropped++ == 0 && pmt::is_null(message_subscribers(stats_port())))
                d_logger->warn("cannot keep up, and drops whole bursts");
            return report();
        }
        d_jobs.start([burst = std::move(burst)](burst_reader& reader) {
            return reader.read(burst);
        });
    }

    void collect(std::chrono::milliseconds patience)
    {
        const auto contents = d_jobs.collect(patience);
        if (!contents || d_listener.progress().whole)
            return;
        emit(0, d_listener.add(*contents));
        report();
        if (d_listener.progress().whole)
            end();
    }

    void report()
    {
        const listener_counts& counts = d_listener.counts();
        const receiver_progress progress = d_listener.progress();
        publish(*this, stats_port(),
                { { "link", counts.link },
                  { "frames", counts.frames },
                  { "total_passes", counts.passes },
                  { "packets_seen", counts.packets_seen },
                  { "packets_kept", counts.packets_kept },
                  { "dropped_bursts", d_dropped },
                  { "skipped_bursts", counts.skipped },
                  { "skip_cause", counts.skip_cause },
                  { "bytes", progress.bytes },
                  { "blocks", progress.blocks },
                  { "block_progress", progress.block_progress },
                  { "hash_failures", progress.hash_failures },
                  { "whole", progress.whole } });
    }

    bool d_live;
    ordered_jobs<burst_reader, burst_contents> d_jobs;
    std::optional<found_burst> d_burst;
    file_listener d_listener;

    std::int64_t d_dropped = 0;
};

} // namespace

burst_decoder::sptr
burst_decoder::make(int rx_antennas, bool live, const parameter_values& parameters)
{
    return gnuradio::make_block_sptr<burst_decoder_impl>(rx_antennas, live, parameters);
}

} // namespace gr::iterlink
