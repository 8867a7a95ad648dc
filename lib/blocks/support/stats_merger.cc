// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/stats_merger.h"

#include "blocks/support/ports.h"
#include "util/checks.h"

#include <gnuradio/block_registry.h>

namespace gr::iterlink {
namespace {

const pmt::pmt_t& merge_port()
{
    static const pmt::pmt_t port = pmt::intern("merge");
    return port;
}

class stats_merger_impl final : public stats_merger
{
public:
    explicit stats_merger_impl(int senders)
        : gr::block("stats_merger", ports<char>(0), ports<char>(0)),
          d_senders(in_range("senders", senders, 1, INT_MAX))
    {
        message_port_register_out(stats_port());
        message_port_register_in(merge_port());
        set_msg_handler(merge_port(), [this](const pmt::pmt_t& message) {
            message_port_pub(stats_port(), message);
        });
        // Each sender announces its end on this port, behind its last message.
        set_msg_handler(pmt::intern("system"), [this](const pmt::pmt_t& message) {
            if (++d_ended < d_senders)
                return;
            pass_on_the_rest();
            system_handler(message);
        });
    }

    //! In a new run, a sender that had ended announces that again.
    bool start() override
    {
        d_ended = 0;
        return true;
    }

    bool stop() override
    {
        pass_on_the_rest();
        return true;
    }

private:
    void pass_on_the_rest()
    {
        while (const pmt::pmt_t message = delete_head_nowait(merge_port()))
            message_port_pub(stats_port(), message);
    }

    int d_senders;
    int d_ended = 0;
};

} // namespace

stats_merger::sptr stats_merger::make(int senders)
{
    return gnuradio::make_block_sptr<stats_merger_impl>(senders);
}

bool stats_are_heard(gr::basic_block& sender)
{
    for (pmt::pmt_t rest = sender.message_subscribers(stats_port()); pmt::is_pair(rest);
         rest = pmt::cdr(rest)) {
        const pmt::pmt_t subscriber = pmt::car(rest);
        if (!pmt::eq(pmt::cdr(subscriber), merge_port()) ||
            stats_are_heard(*global_block_registry.block_lookup(pmt::car(subscriber))))
            return true;
    }
    return false;
}

} // namespace gr::iterlink
