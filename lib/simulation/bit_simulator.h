// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "iteration/symbol_source.h"
#include "util/random.h"

#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/simulation/link.h>

namespace gr::iterlink {

//! A transmitter of random bits and its channel. Its frames must be read once, in order.
class random_frames : public symbol_source
{
public:
    /*!
     * Draws and encodes a frame from each random stream. Returns the bits that a receiver
     * should find, which last until the next call.
     */
    virtual std::span<const std::uint8_t> draw(double snr_db,
                                               std::span<random_stream> randoms) = 0;

    //! Makes the next so many of them the source's frames.
    virtual void offer(std::size_t frames) = 0;
};

//! The name of a count for one level of a multilevel code, such as "errors 1".
std::string level_count(const char* what, std::size_t level);

// These count the errors in such frames, and decode them in batches where they can.
std::unique_ptr<simulator> make_bit_simulator(const modem& parts,
                                              std::unique_ptr<random_frames> source);
std::unique_ptr<simulator> make_bit_simulator(const relay_modem& parts,
                                              std::unique_ptr<random_frames> source);

} // namespace gr::iterlink
