// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/burst_decoder.h>

#include "blocks/burst_input_block.h"
#include "blocks/ordered_jobs.h"
#include "blocks/stats_merger.h"
#include "blocks/tap_ports.h"
#include "radio/file_reception.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class burst_decoder_impl final : public burst_input_block<burst_decoder>
{
public:
    burst_decoder_impl(int rx_antennas, bool live, const receiver_setup& setup)
        : gr::block(
              "burst_decoder",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<std::uint8_t>(1)),
          burst_input_block(rx_antennas),
          d_live(live),
          d_taps(*this, live),
          d_jobs(usual_threads(), [&] { return burst_reader(setup); })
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
        collect(std::chrono::milliseconds(common_items(available) == 0 ? 2 : 0));
        burst_input_block::take(available, inputs);
    }

    void finish() override
    {
        while (busy())
            collect(std::chrono::seconds(1));
    }

    //! The file's bytes go on where they stopped.
    void forget_output() override {}

    void take_burst(received_burst burst) override
    {
        while (!d_live && d_jobs.full())
            collect(std::chrono::seconds(1));
        if (d_jobs.full()) {
            if (!burst.second_reading && d_dropped++ == 0 && !stats_are_heard(*this))
                d_logger->warn("cannot keep up, and drops whole bursts");
            return report();
        }
        d_jobs.start([burst = std::move(burst),
                      taps = d_taps.wanted()](burst_reader& reader) mutable {
            return burst_packets::of(reader.read(std::move(burst), taps));
        });
    }

    void collect(std::chrono::milliseconds patience)
    {
        const auto contents = d_jobs.collect(patience);
        if (!contents || d_file.progress().complete)
            return;
        emit(0, d_file.add(*contents));
        const reception_counts& counts = d_file.counts();
        d_taps.publish(*contents, { .unit = "packet",
                                    .checked = counts.packets_seen,
                                    .failed = counts.packets_seen - counts.packets_kept,
                                    .file_is_whole = d_file.progress().complete });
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
    tap_ports d_taps;
    ordered_jobs<burst_reader, burst_packets> d_jobs;
    file_reception d_file;

    std::int64_t d_dropped = 0;
};

} // namespace

burst_decoder::sptr burst_decoder::make(int rx_antennas,
                                        bool live,
                                        const parameter_values& parameters,
                                        const std::vector<air_link>& links)
{
    return gnuradio::make_block_sptr<burst_decoder_impl>(
        rx_antennas, live, receiver_setup(parameters, links));
}

} // namespace gr::iterlink
