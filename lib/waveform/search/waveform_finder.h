// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform/search/sample_store.h"
#include "waveform/waveform.h"

namespace gr::iterlink {

//! Finds the bursts of one waveform in the samples of a joint_search.
class waveform_finder
{
public:
    //! A step of the search never crosses a multiple of so many samples.
    static constexpr std::int64_t stride = 3072;

    enum class step_kind {
        open,  //!< a burst may start in it
        taken, //!< it is a whole stride within a payload, and no other burst starts in it
        last,  //!< the stream has ended
    };

    //! A burst whose preamble has been read, and that has a postamble.
    struct awaited_burst {
        std::int64_t payload_end;
        std::int64_t header_end; //!< in its postamble
    };

    virtual ~waveform_finder() = default;

    //! Goes on to the time `until`, and appends the bursts that are complete by then.
    virtual void
    advance(std::int64_t until, step_kind kind, std::vector<received_burst>& found) = 0;

    virtual std::optional<awaited_burst> awaited() const = 0;
    //! Whether the awaited burst's postamble stands where its preamble said it would.
    virtual bool postamble_agrees() const = 0;

    //! It will never read a sample before this time.
    virtual std::int64_t oldest_needed() const = 0;
    virtual skipped_headers skipped() const = 0;
};

} // namespace gr::iterlink
