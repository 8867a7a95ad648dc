// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"
#include "blocks/support/tag_carrier.h"

#include <gnuradio/iterlink/simd/instruction_set.h>

#include <algorithm>

namespace gr::iterlink {

//! What a block does with a frame that the end of its input cuts short.
enum class short_frame { pad_with_zeros, keep, drop, drop_quietly };

/*!
 * A block that turns whole frames into whole frames. It gathers them itself, so a frame
 * may be far longer than GNU Radio's buffers, and no frame waits for the next.
 */
template <class Interface, class In, class Out>
class frame_block : public Interface
{
public:
    bool start() override
    {
        if (inputs_are_new(*this)) {
            d_in.clear();
            d_tags.forget();
        }
        if (outputs_are_new(*this)) {
            d_out.clear();
            d_written.clear();
        }
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        for (std::size_t port = 0; port < required.size(); ++port)
            required[port] = !has_output() && wants(port) &&
                                     !input_drained(*this, static_cast<int>(port))
                                 ? 1
                                 : 0;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (!has_output()) {
            const bool ended = gather(available, inputs);
            if (ended && !finish_short_frame())
                return gr::block::WORK_DONE;
            if (!ended && !frame_complete())
                return 0;
            d_out.resize(outputs.size());
            d_written.assign(outputs.size(), 0);
            process(d_in, d_out);
            pass_tags_on();
            for (auto& port : d_in)
                port.clear();
        }
        for (std::size_t port = 0; port < outputs.size(); ++port) {
            const std::size_t count = std::min<std::size_t>(
                noutput_items, d_out[port].size() - d_written[port]);
            std::copy_n(d_out[port].data() + d_written[port], count,
                        static_cast<Out*>(outputs[port]));
            d_written[port] += count;
            this->produce(static_cast<int>(port), static_cast<int>(count));
        }
        return gr::block::WORK_CALLED_PRODUCE;
    }

protected:
    template <class T>
    using frames = std::vector<std::vector<T>>;

    //! The values of In in a frame, for each input port. `out_items` only guides buffer
    //! sizes.
    frame_block(std::vector<int> frame_sizes, int out_items, short_frame ending)
        : d_frame_sizes(std::move(frame_sizes)),
          d_ending(ending)
    {
        instruction_set(); // a bad ITERLINK_SIMD throws here, and not in the block's
                           // thread
        this->set_relative_rate(out_items, d_frame_sizes[0] / in_length(0));
        widen_outputs(*this, out_items);
    }

    //! For a block of one input: process() then gets all whole frames that are waiting,
    //! up to so many.
    void take_several_frames(std::size_t most) { d_most_frames = most; }

    //! Sizes each output itself, and may leave it empty.
    virtual void process(const frames<In>& in, frames<Out>& out) = 0;

private:
    //! The values of In in one item.
    std::size_t in_length(std::size_t port) const
    {
        return this->input_signature()->sizeof_stream_item(static_cast<int>(port)) /
               sizeof(In);
    }
    void pass_tags_on()
    {
        std::vector<std::size_t> used(d_in.size());
        for (std::size_t port = 0; port < used.size(); ++port)
            used[port] = d_in[port].size() / in_length(port);
        std::vector<tag_carrier::output_run> runs(d_out.size());
        for (std::size_t port = 0; port < runs.size(); ++port)
            runs[port] = { this->nitems_written(port), d_out[port].size() };
        d_tags.give(used, runs);
    }
    bool has_output() const
    {
        return !std::equal(
            d_out.begin(), d_out.end(), d_written.begin(),
            [](const auto& out, std::size_t written) { return out.size() == written; });
    }
    std::size_t missing(std::size_t port) const
    {
        const std::size_t size = d_frame_sizes[port];
        return size - std::min(size, port < d_in.size() ? d_in[port].size() : 0);
    }
    bool wants(std::size_t port) const { return missing(port) > 0; }

    bool frame_complete() const
    {
        for (std::size_t port = 0; port < d_in.size(); ++port)
            if (wants(port))
                return false;
        return true;
    }

    //! Returns whether the frame is incomplete, and all that it can get has come.
    bool gather(const gr_vector_int& available, const gr_vector_const_void_star& inputs)
    {
        d_in.resize(inputs.size());
        bool ended = true;
        for (std::size_t port = 0; port < inputs.size(); ++port) {
            const std::size_t waiting = available[port] * in_length(port);
            const std::size_t size = d_frame_sizes[port];
            std::size_t count = std::min(waiting, missing(port));
            count += std::min((waiting - count) / size, d_most_frames - 1) * size;
            const auto* values = static_cast<const In*>(inputs[port]);
            d_in[port].reserve(d_frame_sizes[port]);
            d_in[port].insert(d_in[port].end(), values, values + count);
            d_tags.take(port, count / in_length(port));
            this->consume(static_cast<int>(port),
                          static_cast<int>(count / in_length(port)));
            ended =
                ended && (!wants(port) || input_drained(*this, static_cast<int>(port)));
        }
        return ended && !frame_complete();
    }

    //! Returns whether there is a last frame to process.
    bool finish_short_frame()
    {
        if (std::all_of(d_in.begin(), d_in.end(),
                        [](const auto& in) { return in.empty(); }))
            return false;
        if (d_ending == short_frame::keep)
            return true;
        if (d_ending != short_frame::pad_with_zeros) {
            if (d_ending == short_frame::drop)
                this->d_logger->warn("the input ended inside a frame, which is dropped");
            d_in.clear();
            return false;
        }
        for (std::size_t port = 0; port < d_in.size(); ++port)
            d_in[port].resize(d_frame_sizes[port]);
        return true;
    }

    std::vector<int> d_frame_sizes;
    short_frame d_ending;
    std::size_t d_most_frames = 1;
    tag_carrier d_tags{ *this };
    frames<In> d_in;
    frames<Out> d_out;
    std::vector<std::size_t> d_written;
};

} // namespace gr::iterlink
