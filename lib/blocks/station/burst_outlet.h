// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/devices/radio_tags.h"
#include "util/antenna_symbols.h"

namespace gr::iterlink {

//! Passes whole bursts to a block's outputs, one for each antenna, as they have room.
class burst_outlet
{
public:
    explicit burst_outlet(gr::block& owner) : d_owner(owner)
    {
        // Enough to feed a radio without a break. More would only add delay.
        widen_outputs(owner, 1 << 15);
        owner.set_tag_propagation_policy(gr::block::TPP_DONT);
    }

    bool empty() const { return d_samples.empty(); }

    //! Only if it is empty. The samples get no tags.
    void put(antenna_symbols samples)
    {
        d_samples = std::move(samples);
        d_written = 0;
    }
    void put_silence(std::size_t samples)
    {
        put(antenna_symbols(d_owner.detail()->noutputs(), std::vector<sample>(samples)));
    }
    //! With the tags of a USRP sink. A negative time is none.
    void put_tagged(antenna_symbols samples, device_seconds time)
    {
        for (const tag_t& tag :
             transmit_tags(d_owner.nitems_written(0), samples[0].size(), time))
            d_owner.detail()->add_item_tag(0, tag);
        put(std::move(samples));
    }

    //! Returns the items that it has written.
    int write(int most_items, const gr_vector_void_star& outputs)
    {
        if (empty())
            return 0;
        const std::size_t count =
            std::min<std::size_t>(most_items, d_samples[0].size() - d_written);
        for (std::size_t port = 0; port < outputs.size(); ++port)
            std::copy_n(d_samples[port].data() + d_written, count,
                        static_cast<sample*>(outputs[port]));
        if ((d_written += count) == d_samples[0].size())
            d_samples.clear();
        return static_cast<int>(count);
    }

    //! For start(). A burst whose beginning was lost with the old buffers is dropped.
    void restart()
    {
        if (outputs_are_new(d_owner))
            d_samples.clear();
    }

private:
    gr::block& d_owner;
    antenna_symbols d_samples;
    std::size_t d_written = 0;
};

} // namespace gr::iterlink
