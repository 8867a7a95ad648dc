// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/support/stream_block.h"
#include "waveform/burst.h"

#include <any>
#include <optional>

namespace gr::iterlink {

//! A burst without its payload, which follows in the stream.
struct announced_burst {
    received_burst burst;
    std::size_t payload_symbols;
};

//! The tag in front of a payload. Its value holds an announced_burst, so that a header is
//! parsed only once.
inline const pmt::pmt_t& burst_key()
{
    static const pmt::pmt_t key = pmt::intern("burst");
    return key;
}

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
            if (!pmt::is_any(tag.value))
                continue;
            // It is Boost's any or the standard one, depending on GNU Radio's version.
            const auto value = pmt::any_ref(tag.value);
            const auto* announced = any_cast<announced_burst>(&value);
            if (announced == nullptr)
                continue;
            d_next = *announced;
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
