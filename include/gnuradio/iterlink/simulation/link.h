// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/simulation/exit_probe.h>
#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/util/parameters.h>

#include <cstdint>
#include <memory>

namespace gr::iterlink {

//! Counts by name, which add up over frames. All have `bits`, `bit_errors` and
//! `frame_errors`.
using frame_counts = std::map<std::string, std::int64_t>;

//! A figure of a link's own: one count over another. Any link can divide by `frames`.
struct link_figure {
    std::string name;
    std::string count;
    std::string per{};   //!< empty for the count itself
    bool listed = false; //!< figures of one name make a list
};

//! Sees the bits that a receiver's loop decodes, and at least as many LLRs, after each
//! pass.
using pass_watcher =
    std::function<void(std::span<const std::uint8_t> sent, std::span<const float> llrs)>;

//! Sends frames through a link. One object serves one thread.
class ITERLINK_API simulator
{
public:
    virtual ~simulator() = default;

    //! The counts depend on the arguments alone, not on the frames that ran before.
    virtual frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) = 0;

    void watch(pass_watcher watcher) { d_watcher = std::move(watcher); }

protected:
    pass_watcher d_watcher;
};

//! A transmitter, a channel and a receiver, at fixed settings. It is immutable.
class ITERLINK_API link
{
public:
    using sptr = std::shared_ptr<const link>;

    virtual ~link() = default;

    //! The information bits a time slot, which is the SNR over Eb/N0.
    virtual double bits_per_slot() const = 0;
    virtual std::vector<link_figure> figures() const = 0;
    virtual std::unique_ptr<simulator> make_simulator() const = 0;
    virtual std::unique_ptr<exit_probe> make_probe() const = 0;
};

struct link_type {
    std::string name;
    std::string summary;
    std::vector<parameter> parameters;
    link::sptr (*make)(const settings&);
    //! For a transfer. A link whose own parameters leave its frames open takes
    //! `frame_bits`.

    modem (*make_modem)(const settings&, int frame_bits);
    double transfer_ebn0_db; //!< at which its default settings carry a file with ease
};

ITERLINK_API const std::vector<link_type>& link_types();
ITERLINK_API const link_type& find_link_type(const std::string& name);
ITERLINK_API link::sptr make_link(const std::string& name,
                                  const parameter_values& given = {});

} // namespace gr::iterlink
