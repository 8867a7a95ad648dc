// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/simulation/exit_probe.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <string>

namespace gr::iterlink {

//! Counts that add up over frames. Every link has `bits`, `bit_errors`, `frame_errors`.
using frame_counts = std::map<std::string, std::int64_t>;

//! A figure of a link's own: one count over another. Any link can divide by `frames`.
struct link_figure {
    std::string name;
    std::string count;
    std::string per{};   //!< empty for the count itself
    bool listed = false; //!< figures of one name make a list
};

//! After each iteration of a frame, it sees the bits that the loop decodes and at least
//! as many LLRs. Frames that are decoded side by side come in turns.
using pass_watcher = std::function<void(std::uint64_t frame,
                                        std::span<const std::uint8_t> sent,
                                        std::span<const float> llrs)>;

//! Gets the counts of each frame in turn.
using counts_taker = std::function<void(const frame_counts&)>;

//! A Monte Carlo simulation of a link, frame by frame. One object serves one thread.
class ITERLINK_API simulator
{
public:
    virtual ~simulator() = default;

    /*!
     * Sends one frame. The counts depend on the arguments alone, and not on the frames
     * that ran before. The data and the noise do not depend on the receiver's settings.
     *
     * \param snr_db the energy of a time slot over N0, in dB
     * \param seed any number; it picks the data, the fading and the noise
     * \param frame the frame's number; each has random numbers of its own
     */
    virtual frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) = 0;

    /*!
     * Sends the frames from `first` up to `end`, and gives `take` the counts of each in
     * turn, after the watcher has seen that frame. They are the counts of run(), which
     * is several times slower where short frames are decoded side by side.
     */
    virtual void run_frames(double snr_db,
                            std::uint64_t seed,
                            std::uint64_t first,
                            std::uint64_t end,
                            const counts_taker& take)
    {
        for (std::uint64_t frame = first; frame < end; ++frame)
            take(run(snr_db, seed, frame));
    }

    //! run_frames() is fastest on a multiple of this many frames.
    virtual std::size_t batch_frames() const { return 1; }

    //! An empty watcher turns watching off.
    void watch(pass_watcher watcher) { d_watcher = std::move(watcher); }

    //! What the decoder said of the last frame that was run, if the link has one decoder.
    const decoding_report& last_report() const { return d_report; }

protected:
    pass_watcher d_watcher;
    decoding_report d_report;
};

//! What an experiment needs to know of a link, whatever its parameters are called.
struct link_outline {
    int passes = 1; //!< the most iterations that a watcher sees in one frame
    int tx_antennas = 1;
    int rx_antennas = 1;
    //! About how many independent fades a frame sees: 1 if one lasts for all of it.
    double fades = INFINITY;

    static link_outline of(const modem& parts)
    {
        const fading_config& channel = parts.channel;
        const double held = 1.0 * parts.slots() / channel.hold;
        const double fades = channel.model == fading_model::none ? INFINITY
                             : channel.model == fading_model::rayleigh || held <= 1
                                 ? std::max(1.0, held)
                                 : 1 + 2 * channel.doppler * held;
        return { parts.loop.passes, parts.signal.tx_antennas(), channel.rx_antennas,
                 fades };
    }
};

//! A transmitter, a channel and a receiver, at fixed settings. It is immutable.
class ITERLINK_API link
{
public:
    using sptr = std::shared_ptr<const link>;

    virtual ~link() = default;

    //! The information bits a time slot, which is the SNR over Eb/N0.
    virtual double bits_per_slot() const = 0;
    virtual link_outline outline() const { return {}; }
    virtual std::vector<link_figure> figures() const = 0;
    virtual std::unique_ptr<simulator> make_simulator() const = 0;
    virtual std::unique_ptr<exit_probe> make_probe() const = 0;
};

} // namespace gr::iterlink
