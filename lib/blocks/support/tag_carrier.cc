// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/tag_carrier.h"

#include <gnuradio/block_detail.h>

#include <algorithm>

namespace gr::iterlink {

tag_carrier::tag_carrier(gr::block& owner)
    : d_owner(owner),
      d_inputs(owner.input_signature()->max_streams())
{
    owner.set_tag_propagation_policy(gr::block::TPP_DONT);
}

void tag_carrier::take(std::size_t port, std::size_t items)
{
    input& own = d_inputs[port];
    const std::uint64_t first = d_owner.nitems_read(port);
    std::vector<tag_t> found;
    d_owner.detail()->get_tags_in_range(found, port, first, first + items,
                                        d_owner.unique_id());
    for (tag_t& tag : found) {
        tag.offset = tag.offset - first + own.items;
        own.tags.push_back(std::move(tag));
    }
    own.items += items;
}

void tag_carrier::give(std::span<const std::size_t> used,
                       std::span<const output_run> outputs)
{
    for (std::size_t output = 0; output < outputs.size(); ++output) {
        std::vector<tag_t> placed;
        for (std::size_t port = 0; port < used.size(); ++port) {
            for (tag_t tag : d_inputs[port].tags) {
                if (tag.offset >= used[port])
                    continue;
                tag.offset = outputs[output].first +
                             tag.offset * outputs[output].items / used[port];
                const auto is_twin = [&](const tag_t& other) {
                    return other.offset == tag.offset && pmt::eq(other.key, tag.key) &&
                           pmt::equal(other.value, tag.value);
                };
                if (port == 0 || std::none_of(placed.begin(), placed.end(), is_twin))
                    placed.push_back(std::move(tag));
            }
        }
        for (const tag_t& tag : placed)
            d_owner.detail()->add_item_tag(output, tag);
    }
    for (std::size_t port = 0; port < used.size(); ++port) {
        input& own = d_inputs[port];
        std::erase_if(own.tags,
                      [&](const tag_t& tag) { return tag.offset < used[port]; });
        for (tag_t& tag : own.tags)
            tag.offset -= used[port];
        own.items -= std::min(own.items, used[port]); // a last frame may be padded
    }
}

void tag_carrier::give_all(output_run output)
{
    std::vector<std::size_t> used(d_inputs.size());
    std::transform(d_inputs.begin(), d_inputs.end(), used.begin(),
                   [](const input& own) { return own.items; });
    give(used, std::vector(d_owner.detail()->noutputs(), output));
}

void tag_carrier::pass(int items)
{
    for (std::size_t port = 0; port < d_inputs.size(); ++port)
        take(port, items);
    give_all({ d_owner.nitems_written(0), static_cast<std::size_t>(items) });
}

void tag_carrier::forget() { d_inputs.assign(d_inputs.size(), {}); }

} // namespace gr::iterlink
