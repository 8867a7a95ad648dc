// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_decoder.h>

#include "blocks/burst_tags.h"
#include "blocks/ordered_jobs.h"
#include "blocks/stats_merger.h"
#include "blocks/stream_block.h"
#include "radio/file_reception.h"
#include "util/checks.h"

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
            consume_each(d_next ? gather(port_spans<const sample>(inputs, items))
                                : seek(items));
    }

    void finish() override
    {
        while (busy())
            collect(std::chrono::seconds(1));
    }

    void forget_input() override { d_next.reset(); }
    //! The file's bytes go on where they stopped.
    void forget_output() override {}

    //! Returns the items before the next burst's tag.
    int seek(int items)
    {
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, items, burst_key());
        for (const tag_t& tag : tags) {
            if (!(d_next = read_burst_tag(tag.value)))
                continue;
            std::vector<tag_t> flags;
            get_tags_in_range(flags, 0, tag.offset, tag.offset + 1, second_reading_key());
            d_next->burst.second_reading = !flags.empty();
            return static_cast<int>(tag.offset - nitems_read(0));
        }
        return items;
    }

    int gather(antenna_inputs symbols)
    {
        antenna_symbols& payload = d_next->burst.payload;
        payload.resize(symbols.size());
        const std::size_t count =
            std::min(symbols[0].size(), d_next->payload_symbols - payload[0].size());
        for (std::size_t antenna = 0; antenna < payload.size(); ++antenna) {
            const auto part = symbols[antenna].first(count);
            payload[antenna].insert(payload[antenna].end(), part.begin(), part.end());
        }
        if (payload[0].size() == d_next->payload_symbols)
            decode(std::exchange(d_next, std::nullopt)->burst);
        return static_cast<int>(count);
    }

    void decode(received_burst burst)
    {
        while (!d_live && d_jobs.full())
            collect(std::chrono::seconds(1));
        if (d_jobs.full()) {
            if (!burst.second_reading && d_dropped++ == 0 && !stats_are_heard(*this))
                d_logger->warn("cannot keep up, and drops whole bursts");
            return report();
        }
        d_jobs.start([burst = std::move(burst)](burst_reader& reader) {
            return burst_packets::read(reader, burst);
        });
    }

    void collect(std::chrono::milliseconds patience)
    {
        const auto contents = d_jobs.collect(patience);
        if (!contents || d_file.progress().complete)
            return;
        emit(0, d_file.add(*contents));
        report();
        if (d_file.progress().complete)
            end();
    }

    void report()
    {
        const reception_counts& counts = d_file.counts();
        const receiver_progress progress = d_file.progress();
        publish(*this, stats_port(),
                { { "link", counts.link },
                  { "bits_per_symbol", counts.frame_bits_per_symbol },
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
                  { "whole", progress.complete } });
    }

    bool d_live;
    ordered_jobs<burst_reader, burst_packets> d_jobs;
    std::optional<announced_burst> d_next;
    file_reception d_file;

    std::int64_t d_dropped = 0;
};

} // namespace

burst_decoder::sptr
burst_decoder::make(int rx_antennas, bool live, const parameter_values& parameters)
{
    return gnuradio::make_block_sptr<burst_decoder_impl>(rx_antennas, live, parameters);
}

} // namespace gr::iterlink
