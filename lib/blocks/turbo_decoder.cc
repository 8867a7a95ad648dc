// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/turbo_decoder.h>

#include "blocks/ordered_jobs.h"
#include "blocks/pass_counter.h"
#include "blocks/stream_block.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

using decoder = std::unique_ptr<iterative_stage>;

struct decoded_frames {
    std::vector<float> llrs;
    std::vector<int> passes{};
};

decoded_frames decode(iterative_stage& stage, std::span<const float> observations)
{
    const std::size_t frames = observations.size() / stage.coded_size();
    decoded_frames decoded{ std::vector<float>(frames * stage.data_size()) };
    for (std::size_t frame = 0; frame < frames; ++frame) {
        stage.reset();
        stage.update({ .coded_prior = observations.subspan(frame * stage.coded_size(),
                                                           stage.coded_size()),
                       .data_extrinsic =
                           std::span(decoded.llrs)
                               .subspan(frame * stage.data_size(), stage.data_size()) });
        decoded.passes.push_back(stage.passes_used());
    }
    return decoded;
}

class turbo_decoder_impl final : public stream_block<turbo_decoder>
{
public:
    turbo_decoder_impl(const frame_code::sptr& code,
                       const space_time_code& signal,
                       const loop_config& loop,
                       int threads)
        : gr::block("turbo_decoder", ports<sample>(1), ports<float>(1)),
          stream_block(1),
          d_frame_items(signal.observations_for(code->coded_bits())),
          d_threaded(threads > 1),
          d_jobs(d_threaded ? threads : 0,
                 [&] { return code->make_receiver(signal, loop); }),
          d_own_loop(d_threaded ? nullptr : code->make_receiver(signal, loop))
    {
        set_relative_rate(code->data_bits(), d_frame_items);
        message_port_register_out(stats_port());
    }

    bool stop() override
    {
        d_jobs.wait();
        return true;
    }

private:
    //! Short frames that are already there share a job, which repays its thread.
    static constexpr std::size_t job_items = 1 << 15;

    bool busy() const override { return !d_jobs.empty(); }

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        const bool blocked = d_threaded && d_jobs.full();
        pass_on(d_jobs.collect(
            std::chrono::milliseconds(blocked || available[0] == 0 ? 2 : 0)));
        if (blocked)
            return;
        const std::size_t wanted =
            std::max<std::size_t>(1, job_items / d_frame_items) * d_frame_items;
        const std::size_t count =
            std::min<std::size_t>(available[0], wanted - d_heard.size());
        d_heard.reserve(wanted);
        const auto* heard = static_cast<const sample*>(inputs[0]);
        d_heard.insert(d_heard.end(), heard, heard + count);
        consume_each(static_cast<int>(count));
        if (d_heard.size() < d_frame_items)
            return;
        std::vector<sample> frames = std::exchange(
            d_heard, { d_heard.end() - std::ptrdiff_t(d_heard.size() % d_frame_items),
                       d_heard.end() });
        if (d_threaded)
            d_jobs.start([frames = std::move(frames)](decoder& stage) {
                return decode(*stage, as_floats(frames));
            });
        else
            pass_on(decode(*d_own_loop, as_floats(frames)));
    }

    void finish() override
    {
        while (busy())
            pass_on(d_jobs.collect(std::chrono::seconds(1)));
        if (!d_heard.empty())
            d_logger->warn("the input ended inside a frame, which is dropped");
        d_heard.clear();
    }

    void forget_input() override { d_heard.clear(); }

    void forget_output() override
    {
        while (busy())
            d_jobs.collect(std::chrono::seconds(1));
        stream_block::forget_output();
    }

    void pass_on(const std::optional<decoded_frames>& decoded)
    {
        if (!decoded)
            return;
        emit(0, decoded->llrs);
        for (const int passes : decoded->passes)
            publish(*this, stats_port(), d_counter.count(passes));
    }

    std::size_t d_frame_items;
    bool d_threaded;
    ordered_jobs<decoder, decoded_frames> d_jobs;
    decoder d_own_loop;
    std::vector<sample> d_heard;
    pass_counter d_counter;
};

} // namespace

turbo_decoder::sptr turbo_decoder::make(const frame_code::sptr& code,
                                        const space_time_code& signal,
                                        const loop_config& loop,
                                        int threads)
{
    return gnuradio::make_block_sptr<turbo_decoder_impl>(
        not_null("code", code), signal, loop,
        in_range("threads", threads, 0, 256) == 0 ? usual_threads() : threads);
}

} // namespace gr::iterlink
