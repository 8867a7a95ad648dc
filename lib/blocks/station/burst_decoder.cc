// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/burst_decoder.h>

#include "blocks/station/burst_input_block.h"
#include "blocks/station/tap_ports.h"
#include "blocks/support/buffer_keeper.h"
#include "blocks/support/ordered_jobs.h"
#include "blocks/support/stats_merger.h"
#include "radio/file_reception.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

class burst_decoder_impl final : public burst_input_block<burst_decoder>
{
public:
    burst_decoder_impl(int rx_antennas,
                       bool live,
                       const receiver_setup& setup,
                       const std::string& target)
        : gr::block(
              "burst_decoder",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<std::uint8_t>(1)),
          burst_input_block(rx_antennas),
          d_live(live),
          d_taps(*this, live),
          d_jobs(usual_threads(), [&] { return burst_reader(setup); }),
          d_partial_folder(target.empty() ? "" : file_store(target).partial_folder()),
          d_file(target.empty() ? file_reception() : file_reception(file_store(target)))
    {
        message_port_register_out(stats_port());
        message_port_register_out(d_files_port);
    }

    std::string partial_folder() const override { return d_partial_folder; }

    bool check_topology(int /*ninputs*/, int /*noutputs*/) override
    {
        d_keeper.save();
        return true;
    }

    bool start() override
    {
        burst_input_block::start();
        if (!d_keeper.restore())
            fail("rewiring the flowgraph has lost a part of the file");
        else if (!has_ended())
            on_disk([&] { d_file.files().open(); });
        return true;
    }

    //! The bursts that are being decoded cannot be had again, so their packets are kept.
    bool stop() override
    {
        while (!d_jobs.empty())
            collect(std::chrono::seconds(1));
        d_jobs.wait();
        if (!d_partial_folder.empty())
            report();
        d_file.files().close();
        return true;
    }

private:
    bool has_ended() const
    {
        return d_file.files().has_ended() || !d_write_error.empty();
    }
    bool can_advance() const { return !has_ended() && d_file.files().can_advance(); }
    bool busy() const override { return !d_jobs.empty() || can_advance(); }

    // A long file is solved all at once. A block at a time keeps memory flat, and lets
    // bursts in meanwhile.
    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const bool is_idle = common_items(available) == 0 && !can_advance();
        collect(std::chrono::milliseconds(is_idle ? 2 : 0));
        advance();
        burst_input_block::take(available, inputs);
    }

    void finish() override
    {
        collect(std::chrono::milliseconds(can_advance() ? 0 : 1000));
        advance();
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
            return read_packets(reader, std::move(burst), taps);
        });
    }

    void collect(std::chrono::milliseconds patience)
    {
        const auto contents = d_jobs.collect(patience);
        if (!contents || has_ended())
            return;
        on_disk([&] { d_file.add(*contents, steady_seconds()); });
        const reception_counts& counts = d_file.counts();
        // The display shows the burst that completes a short file as such.
        advance();
        d_taps.publish(*contents,
                       { .unit = "packet",
                         .checked = counts.packets_seen,
                         .failed = counts.packets_seen - counts.packets_kept,
                         .file_is_whole = d_file.files().progress().complete });
        report();
    }

    void advance()
    {
        if (!can_advance())
            return;
        on_disk([&] { emit(0, d_file.files().advance()); });
        for (const stored_file& file : d_file.files().take_stored())
            publish(*this, d_files_port,
                    { { "name", file.name },
                      { "bytes", file.bytes },
                      { "was_there", file.was_there } });
        report();
        if (has_ended())
            end();
    }

    template <class Action>
    void on_disk(const Action& action)
    try {
        action();
    } catch (const file_error& error) {
        if (!stats_are_heard(*this))
            d_logger->error("stopped: {}", error.what());
        fail(error.what());
    }

    void fail(const std::string& cause)
    {
        d_write_error = cause;
        report();
        end();
    }

    void report()
    {
        const reception_counts& counts = d_file.counts();
        const file_progress progress = d_file.files().progress();
        const receiver_counts files = d_file.files().counts();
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
                  { "packets_held", progress.packets_held },
                  { "packets_needed", progress.packets_needed },
                  { "hash_failures", progress.hash_failures },
                  { "files", files.files },
                  { "unfinished_files", files.unfinished_files },
                  { "earlier_files", files.earlier_files },
                  { "abandoned_files", files.abandoned_files },
                  { "other_packets", files.other_packets },
                  { "write_error", d_write_error },
                  { "whole", progress.complete && d_write_error.empty() } });
    }

    bool d_live;
    tap_ports d_taps;
    ordered_jobs<burst_reader, burst_packets> d_jobs;
    std::string d_partial_folder;
    file_reception d_file;
    buffer_keeper d_keeper{ *this, buffer_keeper::side::downstream };
    const pmt::pmt_t d_files_port = pmt::intern("files");

    std::string d_write_error;
    std::int64_t d_dropped = 0;
};

} // namespace

burst_decoder::sptr burst_decoder::make(int rx_antennas,
                                        bool live,
                                        const parameter_values& parameters,
                                        const std::vector<air_link>& links,
                                        const std::string& target)
{
    return gnuradio::make_block_sptr<burst_decoder_impl>(
        rx_antennas, live, receiver_setup(parameters, links), target);
}

} // namespace gr::iterlink
