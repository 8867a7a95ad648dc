// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/ports.h"

#include <gnuradio/iterlink/simd/instruction_set.h>

#include <algorithm>
#include <cstring>

namespace gr::iterlink {

/*!
 * A block whose output comes in lumps of any size, at any time. It takes no more input
 * until all that it has emitted has left.
 */
template <class Interface>
class stream_block : public Interface
{
public:
    bool start() override
    {
        d_input_ended = false;
        if (inputs_are_new(*this))
            forget_input();
        if (outputs_are_new(*this))
            forget_output();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        const int items = has_output() || d_ended || busy() || drained() ? 0 : 1;
        for (std::size_t port = 0; port < required.size(); ++port)
            required[port] = port < d_paced_inputs ? items : 0;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (!has_output()) {
            if (d_ended || d_input_ended)
                return gr::block::WORK_DONE;
            if (drained()) {
                finish();
                d_input_ended = d_input_ended || !busy();
            } else {
                take(available, inputs);
            }
        }
        for (std::size_t port = 0; port < outputs.size(); ++port) {
            auto& [bytes, written] = d_queues[port];
            const std::size_t count =
                std::min(noutput_items * item_bytes(port), bytes.size() - written);
            std::copy_n(bytes.data() + written, count,
                        static_cast<std::byte*>(outputs[port]));
            this->produce(static_cast<int>(port),
                          static_cast<int>(count / item_bytes(port)));
            if ((written += count) == bytes.size())
                bytes.resize(written = 0);
        }
        return gr::block::WORK_CALLED_PRODUCE;
    }

protected:
    //! It waits for its first `paced_inputs` ports, and ends with the first of them to
    //! end.
    explicit stream_block(std::size_t paced_inputs)
        : d_paced_inputs(paced_inputs),
          d_queues(this->output_signature()->max_streams())
    {
        instruction_set(); // a bad ITERLINK_SIMD throws here, and not in the block's
                           // thread
        this->set_tag_propagation_policy(gr::block::TPP_DONT);
        widen_outputs(*this);
    }

    //! Consumes what it wants.
    virtual void take(const gr_vector_int& available,
                      const gr_vector_const_void_star& inputs) = 0;
    //! Called when the input has ended, and again for as long as it is busy().
    virtual void finish() {}
    //! Whether take() has work even without input.
    virtual bool busy() const { return false; }

    //! What it holds of the streams of an earlier run.
    virtual void forget_input() {}
    virtual void forget_output() { d_queues.assign(d_queues.size(), {}); }

    //! For good, once the output has left.
    void end() { d_ended = true; }
    //! The same until the next start().
    void end_this_run() { d_input_ended = true; }

    template <class Items>
    void emit(std::size_t port, const Items& items)
    {
        const auto bytes = std::as_bytes(std::span(items));
        d_queues[port].bytes.insert(d_queues[port].bytes.end(), bytes.begin(),
                                    bytes.end());
    }

    //! The number of the next item to be emitted, for a tag.
    std::uint64_t next_item(unsigned port)
    {
        return this->nitems_written(port) +
               (d_queues[port].bytes.size() - d_queues[port].written) / item_bytes(port);
    }

private:
    struct queue {
        std::vector<std::byte> bytes;
        std::size_t written = 0;
    };

    std::size_t item_bytes(std::size_t port) const
    {
        return this->output_signature()->sizeof_stream_item(static_cast<int>(port));
    }

    bool has_output() const
    {
        return std::any_of(d_queues.begin(), d_queues.end(),
                           [](const queue& each) { return !each.bytes.empty(); });
    }

    bool drained() const
    {
        for (std::size_t port = 0; port < d_paced_inputs; ++port)
            if (input_drained(*this, static_cast<int>(port)))
                return true;
        return false;
    }

    std::size_t d_paced_inputs;
    std::vector<queue> d_queues;
    bool d_ended = false;
    bool d_input_ended = false;
};

//! What all the ports have.
inline int common_items(const gr_vector_int& available)
{
    return *std::min_element(available.begin(), available.end());
}

} // namespace gr::iterlink
