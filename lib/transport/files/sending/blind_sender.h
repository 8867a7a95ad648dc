// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/files/sending/carousel.h"
#include "transport/files/sending/file_sender.h"
#include "util/disk_file.h"

namespace gr::iterlink {

/*!
 * A sender that gets no acknowledgements. It gathers its input, and sends one round of a
 * carousel over that. An input that is endless or slow must not be waited for, so it is
 * sent in stretches.
 */
class blind_sender final : public file_sender
{
public:
    //! A stretch ends with the block in which it reaches either.
    static constexpr std::uint64_t most_stretch_bytes = 1 << 27;
    static constexpr double most_stretch_seconds = 5;

    explicit blind_sender(const sender_config& config);

    std::size_t take(std::span<const std::uint8_t> bytes, double now) override;
    void end_file() override;

    bool has_packet() const override { return d_carousel.has_value(); }
    void write_packet(std::span<std::uint8_t> packet) override;
    bool finished() const override { return d_sealed && !d_carousel; }

private:
    void send_stretch(bool last);

    sender_config d_config;
    std::size_t d_block_capacity;
    block_cutter d_cutter;
    spool d_stretch;
    std::optional<double> d_gathering_since;
    std::optional<carousel> d_carousel;
    std::int64_t d_packets_left = 0;
    bool d_sealed = false; //!< the last stretch has begun
};

} // namespace gr::iterlink
