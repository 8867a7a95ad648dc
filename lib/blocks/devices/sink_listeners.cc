// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/devices/sink_listeners.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/block_registry.h>
#include <gnuradio/buffer_reader.h>

#include <map>
#include <mutex>
#include <set>

namespace gr::iterlink {
namespace {

void add_blocks_downstream(const gr::block& feeder, std::set<block_sptr>& found)
{
    const block_detail_sptr wiring = feeder.detail();
    for (int port = 0; wiring && port < wiring->noutputs(); ++port) {
        const buffer_sptr output = wiring->output(port);
        for (std::size_t reader = 0; reader < output->nreaders(); ++reader)
            if (const block_sptr next = output->reader(reader)->link();
                found.insert(next).second)
                add_blocks_downstream(*next, found);
    }
}

} // namespace

void let_listeners_outlive_sinks(const gr::block& feeder)
{
    using listeners_by_sink =
        std::map<std::weak_ptr<gr::block>, std::set<basic_block_sptr>, std::owner_less<>>;
    // Never freed, since a sink may still be there while the program ends.
    static auto& held = *new listeners_by_sink;
    static std::mutex guard;

    std::set<block_sptr> downstream;
    add_blocks_downstream(feeder, downstream);
    const std::scoped_lock lock(guard);
    std::erase_if(held, [](const auto& each) { return each.first.expired(); });
    for (const block_sptr& sink : downstream)
        for (pmt::pmt_t rest = sink->message_subscribers(pmt::intern("async_msgs"));
             pmt::is_pair(rest); rest = pmt::cdr(rest))
            held[sink].insert(global_block_registry.block_lookup(pmt::caar(rest)));
}

} // namespace gr::iterlink
