// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/waveform_finder.h"

#include <deque>

namespace gr::iterlink {

/*!
 * Searches cleaned samples for the bursts of several waveforms.
 *
 * Most of a busy channel's samples are payload, and searching those for preambles would
 * cost as much as decoding them. So the search waits behind a long burst's header for its
 * postamble. If that agrees, no samples were lost in between, and the payload is searched
 * only where the power steps up, as it does when a stronger burst comes in over it.
 */
class joint_search
{
public:
    joint_search(std::size_t antennas, std::span<const waveform* const> waveforms);
    joint_search(const joint_search&) = delete; // its finders refer to its store

    //! Takes the next samples of each antenna, and gives the bursts that they complete.
    std::vector<received_burst> add(antenna_inputs samples);
    //! Gives what the end of the stream leaves of the last bursts.
    std::vector<received_burst> finish();
    skipped_headers skipped() const;

private:
    void search(bool ended, std::vector<received_burst>& found);
    bool plan_payload(bool ended);
    std::deque<bool> steady_strides(std::int64_t count) const;

    sample_store d_store;
    std::vector<std::unique_ptr<waveform_finder>> d_finders;
    std::int64_t d_searched = 0;
    std::deque<bool> d_taken; //!< of the next strides, as far as they have been planned
};

} // namespace gr::iterlink
