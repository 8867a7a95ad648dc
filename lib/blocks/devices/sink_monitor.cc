// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/devices/sink_monitor.h"

#include "blocks/devices/sink_events.h"

#include <mutex>

namespace gr::iterlink {
namespace {

class sink_monitor_impl final : public sink_monitor
{
public:
    explicit sink_monitor_impl(double sample_rate)
        : gr::sync_block("sink_monitor", ports<gr_complex>(1), ports<gr_complex>(0)),
          d_rate(sample_rate)
    {
    }

    //! Takes the samples up to the next burst's start.
    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& /*outputs*/) override
    {
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, items);
        for (const tag_t& tag : tags) {
            if (tag.offset > nitems_read(0))
                items = std::min(items, static_cast<int>(tag.offset - nitems_read(0)));
            else if (pmt::eq(tag.key, pmt::intern("tx_time")))
                d_silent_start = seconds_of(tag.value);
            else if (pmt::eq(tag.key, pmt::intern("burst_len")))
                d_length = static_cast<double>(pmt::to_long(tag.value)) / d_rate;
        }
        const auto* in = static_cast<const gr_complex*>(inputs[0]);
        if (d_silent_start && std::any_of(in, in + items, [](gr_complex value) {
                return value != gr_complex();
            })) {
            const std::lock_guard guard(d_mutex);
            d_ledger.schedule(*d_silent_start, *d_silent_start + d_length);
            d_scheduled_seconds += d_length;
            d_silent_start.reset();
        }
        return items;
    }

    void note(const pmt::pmt_t& message) override
    {
        const std::lock_guard guard(d_mutex);
        d_ledger.note(sink_event_of(message));
    }

    // Only note() changes these, in the thread that also asks for them.
    std::int64_t late_bursts() const override { return d_ledger.late_bursts(); }
    std::int64_t underflows() const override { return d_ledger.underflows(); }
    double lost_share() const override
    {
        const std::lock_guard guard(d_mutex);
        return d_scheduled_seconds > 0 ? d_ledger.lost_seconds() / d_scheduled_seconds
                                       : 0;
    }

private:
    double d_rate;
    std::optional<device_seconds> d_silent_start; //!< of a burst that has only had zeros
    double d_length = 0;
    double d_scheduled_seconds = 0;
    mutable std::mutex d_mutex;
    transmit_ledger d_ledger{ true };
};

} // namespace

sink_monitor::sptr sink_monitor::make(double sample_rate)
{
    return gnuradio::make_block_sptr<sink_monitor_impl>(sample_rate);
}

} // namespace gr::iterlink
