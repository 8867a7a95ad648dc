// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ordered_jobs.h"
#include "blocks/support/pass_counter.h"
#include "blocks/support/stream_block.h"
#include "blocks/support/tag_carrier.h"
#include "iteration/frame_receiver.h"
#include "util/checks.h"

namespace gr::iterlink {

/*!
 * A block that gathers whole frames of complex items, hands them to frame_receivers on
 * several threads, and gives their LLRs in order. It never waits for a second frame.
 */
template <class Interface>
class decoding_block : public stream_block<Interface>
{
public:
    bool stop() override
    {
        d_jobs.wait();
        return true;
    }

protected:
    using job = std::function<decoded_frames(frame_receiver&)>;

    //! A frame is `frame_items` items on every input. 0 `threads` suits the machine.
    decoding_block(const modem& parts, int frame_items, int threads)
        : stream_block<Interface>(this->input_signature()->max_streams()),
          d_frame_items(frame_items),
          d_threaded(in_range("threads", threads, 0, 256) != 1),
          d_jobs(threads == 0 ? usual_threads() : threads,
                 [&] {
                     return frame_receiver(
                         parts, std::max<std::size_t>(1, job_items / frame_items));
                 }),
          d_gathered(this->input_signature()->max_streams())
    {
        parts.make_receiver(); // refuses parts that do not fit, before any thread runs
        this->set_relative_rate(parts.code->data_bits(), frame_items);
        this->message_port_register_out(stats_port());
    }

    //! The work on some whole frames, which have a row for each input port.
    virtual job job_for(antenna_symbols frames) = 0;

private:
    //! Short frames that are already there share a job, which repays its thread.
    static constexpr std::size_t job_items = 1 << 15;

    bool busy() const override { return !d_jobs.empty() || d_items >= d_frame_items; }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const bool blocked = d_jobs.full();
        const std::size_t items = common_items(available);
        pass_on(d_jobs.collect(std::chrono::milliseconds(blocked || items == 0 ? 2 : 0)));

        gather(inputs, items);
        if (!blocked)
            start_job();
    }

    void start_job()
    {
        if (d_items < d_frame_items)
            return;
        if (d_threaded)
            d_jobs.start(job_for(take_whole_frames()));
        else
            pass_on(d_jobs.run_here(job_for(take_whole_frames())));
    }

    //! The complex values in one item of an input.
    std::size_t item_length(std::size_t port) const
    {
        return this->input_signature()->sizeof_stream_item(static_cast<int>(port)) /
               sizeof(sample);
    }

    void gather(const gr_vector_const_void_star& inputs, std::size_t items)
    {
        const std::size_t wanted =
            std::max<std::size_t>(1, job_items / d_frame_items) * d_frame_items;
        const std::size_t count = std::min(items, wanted - d_items);
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            const auto* values = static_cast<const sample*>(inputs[port]);
            d_gathered[port].reserve(wanted * item_length(port));
            d_gathered[port].insert(d_gathered[port].end(), values,
                                    values + count * item_length(port));
            d_tags.take(port, count);
        }
        d_items += count;
        this->consume_each(static_cast<int>(count));
    }

    antenna_symbols take_whole_frames()
    {
        antenna_symbols frames = std::exchange(d_gathered, {});
        d_items %= d_frame_items;
        for (std::size_t port = 0; port < frames.size(); ++port) {
            std::vector<sample>& values = frames[port];
            const auto rest = values.end() - std::ptrdiff_t(d_items * item_length(port));
            d_gathered.emplace_back(rest, values.end());
            values.erase(rest, values.end());
        }
        return frames;
    }

    void finish() override
    {
        while (busy()) {
            if (!d_jobs.full())
                start_job();
            pass_on(d_jobs.collect(std::chrono::seconds(1)));
        }
        if (d_items > 0)
            this->d_logger->warn("the input ended inside a frame, which is dropped");
        forget_input();
    }

    void forget_input() override
    {
        d_tags.forget();
        d_items = 0;
        for (auto& port : d_gathered)
            port.clear();
    }

    void forget_output() override
    {
        while (!d_jobs.empty())
            d_jobs.collect(std::chrono::seconds(1));
        stream_block<Interface>::forget_output();
    }

    void pass_on(const std::optional<decoded_frames>& decoded)
    {
        if (!decoded)
            return;
        d_tags.give(
            std::vector(d_gathered.size(), decoded->reports.size() * d_frame_items),
            std::array{ tag_carrier::output_run{ this->next_item(0),
                                                 decoded->posteriors.size() } });
        this->emit(0, decoded->posteriors);
        for (const double snr : decoded->blind_snrs)
            publish(*this, stats_port(), effective_snr(snr));
        for (const decoding_report& frame : decoded->reports)
            publish(*this, stats_port(), d_counter.count(frame.passes));
    }

    std::size_t d_frame_items;
    bool d_threaded;
    ordered_jobs<frame_receiver, decoded_frames> d_jobs;
    antenna_symbols d_gathered;
    std::size_t d_items = 0; //!< that d_gathered holds of each input
    pass_counter d_counter;
    tag_carrier d_tags{ *this };
};

} // namespace gr::iterlink
