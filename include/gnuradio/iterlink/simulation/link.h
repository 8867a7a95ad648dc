// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/simulation/exit_probe.h>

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

//! After each iteration, it sees the bits that the loop decodes and at least as many
//! LLRs.
using pass_watcher =
    std::function<void(std::span<const std::uint8_t> sent, std::span<const float> llrs)>;

//! A Monte Carlo simulation of a link, frame by frame. One object serves one thread.
class ITERLINK_API simulator
{
public:
    virtual ~simulator() = default;

    /*!
     * Sends one frame. The counts depend on the arguments alone, and not on the frames
     * that ran before.
     *
     * \param snr_db the energy of a time slot over N0, in dB
     * \param seed any number; it picks the data, the fading and the noise
     * \param frame the frame's number; each has random numbers of its own
     */
    virtual frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) = 0;

    //! An empty watcher turns watching off.
    void watch(pass_watcher watcher) { d_watcher = std::move(watcher); }

protected:
    pass_watcher d_watcher;
};

//! What an experiment needs to know of a link, whatever its parameters are called.
struct link_outline {
    int passes = 1; //!< the most iterations that a watcher sees in one frame
    int tx_antennas = 1;

    static link_outline of(const modem& parts)
    {
        return { parts.loop.passes, parts.signal.tx_antennas() };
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
