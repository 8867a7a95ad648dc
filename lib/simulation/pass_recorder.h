// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! Shows a receiver's passes to a simulator's watcher, with the bits that the receiver
//! never sees.
class pass_relay
{
public:
    loop_config hooked(loop_config config)
    {
        config.after_pass = [this](std::span<const float> llrs) { show(llrs); };
        return config;
    }

    void decode(iterative_stage& receiver,
                std::span<const float> observations,
                std::span<float> llrs,
                std::span<const std::uint8_t> sent,
                const pass_watcher& watcher)
    {
        d_sent = sent;
        d_watcher = &watcher;
        d_shown = false;
        receiver.reset();
        receiver.update({ .coded_prior = observations, .data_extrinsic = llrs });
        if (!d_shown)
            show(llrs);
    }

private:
    void show(std::span<const float> llrs)
    {
        d_shown = true;
        if (*d_watcher)
            (*d_watcher)(d_sent, llrs);
    }

    std::span<const std::uint8_t> d_sent;
    const pass_watcher* d_watcher = nullptr;
    bool d_shown = false;
};

} // namespace gr::iterlink
