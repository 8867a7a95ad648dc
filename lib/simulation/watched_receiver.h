// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/frame_receiver.h"

#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

/*!
 * A frame_receiver that shows the LLRs of each iteration to a simulator's watcher, beside
 * the bits that were sent. The receiver itself never sees those.
 */
class watched_receiver
{
public:
    watched_receiver(const modem& parts, batching batches)
        : d_receiver({ parts.code, parts.signal, parts.channel, watching(parts.loop) },
                     batches)
    {
    }

    watched_receiver(const relay_modem& parts, batching batches)
        : d_receiver(parts, watching(parts.decoding().loop), batches)
    {
    }

    watched_receiver(const watched_receiver&) = delete;
    watched_receiver& operator=(const watched_receiver&) = delete;

    const decoded_frames& decode(symbol_source& source,
                                 std::span<const std::uint8_t> sent,
                                 const pass_watcher& watcher)
    {
        d_sent = sent;
        d_watcher = &watcher;
        d_shown = false;
        const decoded_frames& decoded = d_receiver.decode(source);
        // A receiver without a loop, such as that of TCM, reports no iteration itself.
        if (!d_shown)
            show(decoded.posteriors);
        return decoded;
    }

    std::size_t lanes() const { return d_receiver.lanes(); }

    //! For more than one lane. The result has the LLRs of each pass if they are
    //! `watched`.
    const decoded_frames& decode_batch(symbol_source& source, bool watched)
    {
        d_receiver.keep_passes(watched);
        return d_receiver.decode(source);
    }

    const decoded_frames& resume(std::span<const float> data_prior)
    {
        return d_receiver.resume(data_prior);
    }

private:
    loop_config watching(loop_config config)
    {
        config.after_pass = [this](std::span<const float> llrs) { show(llrs); };
        return config;
    }

    void show(std::span<const float> llrs)
    {
        d_shown = true;
        if (*d_watcher)
            (*d_watcher)(d_sent, llrs);
    }

    std::span<const std::uint8_t> d_sent;
    const pass_watcher* d_watcher = nullptr;
    bool d_shown = false;
    frame_receiver d_receiver;
};

} // namespace gr::iterlink
