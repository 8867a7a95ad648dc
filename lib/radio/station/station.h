// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "radio/station/burst_counter.h"
#include "radio/station/burst_schedule.h"
#include "waveform/search/joint_search.h"
#include "waveform/search/sample_cleaner.h"

namespace gr::iterlink {

//! What a station has found on the air so far.
struct air_report {
    std::int64_t bursts = 0;
    std::int64_t lost_bursts = 0;
    skipped_headers skipped{};
    signal_quality quality{}; //!< of the last burst
    bool is_ofdm = false;     //!< whether that one was
};

/*!
 * One radio's end of the air. Samples go in and bursts of every waveform come out, and
 * its schedule says when its own bursts are sent. A burst_reader decodes what it finds,
 * for a service such as files, PDUs or the relay.
 *
 * It has no clock and no thread. Its time is the count of the samples that it has heard,
 * so it runs alike on a radio, on a recording and in a simulation.
 */
class station
{
public:
    //! Without a `sample_rate` it can only listen.
    explicit station(int rx_antennas, double sample_rate = 0, double lead = 0);

    //! Takes the next samples of each antenna, and gives the bursts that they complete.
    std::vector<received_burst> hear(antenna_inputs samples, bool ends = false);
    //! Gives what the end of the stream leaves of the last bursts.
    std::vector<received_burst> finish();

    // The two halves of hear(), which two threads may run at once unless pauses are
    // expected. The first appends to `cleaned`, and the second empties it.
    void clean(antenna_inputs samples, antenna_symbols& cleaned, bool ends);
    std::vector<received_burst> search(antenna_symbols& cleaned, bool ends);

    /*!
     * The search needs a few thousand samples behind a burst. A radio always gives them,
     * but a pipe or a simulation may give nothing until the next burst. For such a stream
     * it keeps the samples since the last burst, so that peek() can search them as if
     * they ended there.
     */
    void expect_pauses(bool expects);
    //! The complete bursts that hear() has not given. It will, as a `second_reading`.
    std::vector<received_burst> peek();
    //! How many samples peek() would have to search, or 0 if none is new to it.
    std::size_t samples_to_peek() const { return d_is_peeked ? 0 : d_tail[0].size(); }

    air_report report() const;
    std::int64_t samples() const { return d_samples; }
    //! In seconds since its first sample.
    device_seconds now() const
    {
        return static_cast<device_seconds>(d_samples) / d_clock.rate();
    }
    sample_clock& clock() { return d_clock; }
    const sample_clock& clock() const { return d_clock; }
    burst_schedule& schedule() { return d_schedule; }

private:
    std::vector<received_burst> counted(std::vector<received_burst> bursts);
    void discard_tail_before(double time);

    sample_cleaner d_cleaner;
    antenna_symbols d_cleaned;
    joint_search d_search;
    burst_counter d_counter;
    air_report d_last;
    sample_clock d_clock;
    burst_schedule d_schedule;
    std::int64_t d_samples = 0;
    antenna_symbols d_tail; //!< it ends with the newest sample
    bool d_keeps_tail = false;
    bool d_is_peeked = true;
    double d_peeked_until = 0; //!< the end of the last burst that peek() gave
};

} // namespace gr::iterlink
