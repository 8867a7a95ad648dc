// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/packet_header.h"

#include <gnuradio/iterlink/transport/sender_config.h>

#include <memory>

namespace gr::iterlink {

/*!
 * Turns a file that comes as a stream of bytes into LT packets. A call throws when the
 * sender gives up, with the reason.
 */
class file_sender
{
public:
    //! An acknowledged_sender or a blind_sender, as the configuration says.
    static std::unique_ptr<file_sender> make(const sender_config& config);

    virtual ~file_sender() = default;

    //! Takes the next bytes of the file, and returns how many of them it had room for.
    //! `now` is in seconds.
    virtual std::size_t take(std::span<const std::uint8_t> bytes, double now) = 0;
    //! Call it after every packet once the file has ended: the last block waits its turn.
    virtual void end_file() = 0;
    virtual void acknowledge(const acknowledgement& /*ack*/) {}

    //! False while it needs more of the file, and once it has finished.
    virtual bool has_packet() const = 0;
    virtual void write_packet(std::span<std::uint8_t> packet) = 0;
    virtual bool finished() const = 0;
};

} // namespace gr::iterlink
