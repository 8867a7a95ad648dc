// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/test_receiver.h>

#include "blocks/station/burst_listener.h"
#include "radio/measurement/test_census.h"
#include "radio/measurement/test_reader.h"

#include <gnuradio/iterlink/limits.h>

namespace gr::iterlink {
namespace {

template <class Values>
pmt::pmt_t named_values(const Values& values)
{
    std::vector<message_field> fields;
    fields.reserve(values.size());
    for (const auto& [name, value] : values)
        fields.emplace_back(name.c_str(), value);
    return dictionary_of(fields);
}

class test_receiver_impl final : public test_receiver
{
public:
    test_receiver_impl(int rx_antennas,
                       bool live,
                       const receiver_setup& setup,
                       bool ends_with_test)
        : gr::block(
              "test_receiver",
              ports<sample>(in_range("rx_antennas", rx_antennas, 1, limits::antennas)),
              ports<sample>(0)),
          d_listener(*this, 0, live, setup),
          d_ends_with_test(ends_with_test)
    {
    }

    bool start() override
    {
        d_listener.start();
        return true;
    }

    bool stop() override
    {
        d_listener.stop();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        d_listener.forecast(required, false);
    }

    int general_work(int /*noutput_items*/,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& /*outputs*/) override
    {
        const auto admits = [this](const received_burst& burst) { return admit(burst); };
        for (test_reading& reading : d_listener.listen(available, inputs, admits))
            count(std::move(reading));
        const bool ends =
            d_listener.has_ended() ||
            (d_ends_with_test && d_census.is_over(now()) && d_listener.is_idle());
        const std::int64_t events = d_listener.events() + d_readings + d_skipped +
                                    d_census.repeats() + d_census.lost();
        if (std::exchange(d_events, events) != events || ends)
            report();
        return ends ? WORK_DONE : 0;
    }

private:
    //! The time up to which every burst has been found. A detector lags its input.
    double now() const
    {
        constexpr double lag = 1 << 16;
        return static_cast<double>(d_listener.radio().samples()) -
               (d_listener.has_ended() ? 0 : lag);
    }

    //! A burst that the start or the end of the input has cut says nothing of the link.
    bool is_cut_off(const received_burst& burst) const
    {
        constexpr double may_be_missing = 64;
        // Before the end, a burst may be found while its postamble is still to come.
        const double end = d_listener.has_ended()
                               ? static_cast<double>(d_listener.radio().samples())
                               : INFINITY;
        return burst.start < -may_be_missing ||
               burst.start + burst.length > end + may_be_missing;
    }

    bool is_current(const test_header& header, const received_burst& burst) const
    {
        return header.link.same_link(d_link) && burst.ofdm.has_value() == d_is_ofdm;
    }

    bool admit(const received_burst& burst)
    try {
        if (burst.second_reading || is_cut_off(burst))
            return false;
        const test_header header = test_header::read(burst.label);
        if (!is_current(header, burst)) {
            const bool is_first = d_census.found() == 0;
            d_link_changes += is_first ? 0 : 1;
            d_link = header.link;
            d_is_ofdm = burst.ofdm.has_value();
            d_census = test_census(is_first ? 0 : burst.start);
            d_counts = {};
        }
        return d_census.add(header, burst.start, burst.length);
    } catch (const std::invalid_argument& error) {
        skip(error.what());
        return false;
    }

    void skip(const std::string& cause)
    {
        ++d_skipped;
        d_skip_cause = cause;
    }

    void count(test_reading reading)
    {
        if (!reading.refusal.empty())
            return skip(reading.refusal);
        if (!is_current(test_header::read(reading.burst.label), reading.burst))
            return;
        ++d_readings;
        d_counts.add(reading.counts);
        const double lost = reading.frames * static_cast<double>(d_census.lost());
        d_listener.taps().publish(reading,
                                  { "frame", std::llround(d_counts["frames"] + lost),
                                    std::llround(d_counts["frame_errors"] + lost),
                                    std::llround(d_counts["bits"]),
                                    std::llround(d_counts["bit_errors"]) });
        d_last = std::move(reading);
        d_last.taps = {};
    }

    void report()
    {
        error_counts totals = d_counts;
        totals.add_lost(static_cast<double>(d_census.lost()), d_last.frames);
        std::vector<message_field> fields = d_listener.signal_report(d_last.burst);
        fields.insert(fields.end(),
                      { { "link", d_last.link },
                        { "uplink", d_last.is_uplink },
                        { "parameters", named_values(d_last.link_parameters) },
                        { "bits_per_symbol", d_last.bits_per_slot },
                        { "repeated_bursts", d_census.repeats() },
                        { "unheard_bursts", d_census.unheard() },
                        { "link_changes", d_link_changes },
                        { "skipped_bursts", d_skipped },
                        { "skip_cause", d_skip_cause },
                        { "counts", named_values(totals.all()) } });
        // These come last, and so replace the scanner's own `bursts` and `snr_db`.
        for (const auto& [name, figure] : totals.figures()) {
            const auto* number = std::get_if<double>(&figure);
            if (number == nullptr || std::isfinite(*number))
                std::visit([&fields, key = name.c_str()](
                               const auto& value) { fields.emplace_back(key, value); },
                           figure);
        }
        publish(*this, stats_port(), fields);
    }

    burst_listener<test_reading, read_test> d_listener;
    bool d_ends_with_test;
    burst_label d_link; //!< that the counts are of
    bool d_is_ofdm = false;
    test_census d_census;
    error_counts d_counts;
    test_reading d_last;
    std::string d_skip_cause;
    std::int64_t d_readings = 0;
    std::int64_t d_skipped = 0;
    std::int64_t d_link_changes = 0;
    std::int64_t d_events = 0; //!< a sum of counts, as the last report had it
};

} // namespace

test_receiver::sptr test_receiver::make(int rx_antennas,
                                        bool live,
                                        const parameter_values& parameters,
                                        const std::vector<air_link>& links,
                                        bool ends_with_test)
{
    return gnuradio::make_block_sptr<test_receiver_impl>(
        rx_antennas, live, receiver_setup(parameters, links), ends_with_test);
}

} // namespace gr::iterlink
