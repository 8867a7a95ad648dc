// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/burst_tags.h"
#include "blocks/stream_block.h"

namespace gr::iterlink {

//! A block that takes a burst_synchroniser's output, and works on whole bursts.
template <class Interface>
class burst_input_block : public stream_block<Interface>
{
protected:
    using stream_block<Interface>::stream_block;

    virtual void take_burst(received_burst burst) = 0;

    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        if (const int items = common_items(available); items > 0)
            this->consume_each(d_next ? gather(port_spans<const sample>(inputs, items))
                                      : seek(items));
    }

    void forget_input() override { d_next.reset(); }

private:
    //! Returns the items before the next burst's tag.
    int seek(int items)
    {
        std::vector<tag_t> tags;
        this->get_tags_in_window(tags, 0, 0, items, burst_key());
        for (const tag_t& tag : tags) {
            if (!(d_next = read_burst_tag(tag.value)))
                continue;
            std::vector<tag_t> beside;
            this->get_tags_in_range(beside, 0, tag.offset, tag.offset + 1);
            for (const tag_t& other : beside) {
                if (pmt::eq(other.key, second_reading_key()))
                    d_next->burst.second_reading = true;
                else if (pmt::eq(other.key, burst_signal_key()))
                    read_burst_signal(other.value, d_next->burst);
            }
            return static_cast<int>(tag.offset - this->nitems_read(0));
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
            payload[antenna].reserve(d_next->payload_symbols);
            payload[antenna].insert(payload[antenna].end(), part.begin(), part.end());
        }
        if (payload[0].size() == d_next->payload_symbols)
            take_burst(std::exchange(d_next, std::nullopt).value().burst);
        return static_cast<int>(count);
    }

    std::optional<announced_burst> d_next;
};

} // namespace gr::iterlink
