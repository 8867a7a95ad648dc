// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "detection/symbol_source.h"
#include "waveform/burst.h"

#include <memory>

namespace gr::iterlink {

class sample_store;
class waveform_finder;

struct burst_size {
    int symbols = 0; //!< the time slots that are radiated, with preambles and pilots
    int samples = 0; //!< with the silence at both ends
};

//! Headers that a detector had to skip.
struct skipped_headers {
    std::int64_t newer = 0;      //!< of a later version of the format
    std::int64_t absurd = 0;     //!< with values past the format's limits
    std::int64_t unreadable = 0; //!< whose CRC failed behind a clear preamble
    signal_quality last_unreadable{};
};

//! The frames of one burst, with the channel estimates that the waveform makes of it.
class burst_symbols : public symbol_source
{
public:
    //! How far one transmit antenna's frequency is from the burst's, in cycles a symbol.
    virtual double residual_frequency_offset(int /*tx_antenna*/) const { return 0; }

    /*!
     * The power gain of each path, for each receive antenna and then each transmit
     * antenna, at up to so many `points`. They lie across the band with OFDM, and along
     * the burst with a single carrier. A differential link has no estimates, and gives
     * the power at each receive antenna instead.
     */
    virtual std::vector<std::vector<float>> channel_powers(std::size_t points) const = 0;
    //! As signal_quality::payload_snr, if pilots tell the noise better than the preamble.
    virtual std::optional<double> payload_snr() const { return std::nullopt; }
    //! Each path's impulse response in mid-burst, with taps a sample apart. A single
    //! carrier has one tap, and a differential link no path.
    virtual antenna_symbols impulse_responses() const { return {}; }
};

/*!
 * Turns frames of symbols into samples and back. It adds and uses whatever that takes:
 * preambles, a header, pilots and pulse shaping. It knows neither the code of the frames
 * nor what they carry. It is immutable.
 */
class waveform
{
public:
    using sptr = std::shared_ptr<const waveform>;

    virtual ~waveform() = default;

    //! An upper bound of the time slots of a burst's frames.
    virtual int most_slots() const = 0;

    //! Of a burst with so many frames. Throws if that is past the format's limit.
    virtual burst_size size(const burst_label& label,
                            const frame_layout& layout,
                            std::int64_t frames) const = 0;

    //! Each antenna's samples, from its symbols of any number of whole frames.
    virtual antenna_symbols modulate(const burst_label& label,
                                     const frame_layout& layout,
                                     const antenna_symbols& frames) const = 0;

    //! For a joint_search, whose store outlives it.
    virtual std::unique_ptr<waveform_finder>
    make_finder(const sample_store& store) const = 0;

    //! The number of such frames in a burst, or 0 if they cannot make its payload.
    virtual int frames_in(const received_burst& burst,
                          const frame_layout& layout) const = 0;

    //! Throws if frames_in() is 0. The burst must outlive the result.
    virtual std::unique_ptr<burst_symbols>
    demodulate(const received_burst& burst, const frame_layout& layout) const = 0;
};

} // namespace gr::iterlink
