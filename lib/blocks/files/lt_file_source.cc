// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/lt_file_source.h>

#include "blocks/support/stats_merger.h"
#include "blocks/support/stream_block.h"
#include "transport/files/sending/carousel.h"
#include "util/checks.h"
#include "util/disk_file.h"

#include <fcntl.h>

#include <random>

namespace gr::iterlink {
namespace {

disk_file open_regular_file(const std::string& path)
try {
    // Opening a pipe would otherwise wait for its writer.
    disk_file file(path, O_RDONLY | O_NONBLOCK);
    if (!S_ISREG(file.status().st_mode))
        throw file_error("send", path,
                         "it must be a regular file, to be read more than once");
    if (std::uint8_t beyond = 0; file.read_some(file.size(), { &beyond, 1 }) > 0)
        throw file_error("send", path,
                         "it has more bytes than its size says, so send a copy");
    return file;
} catch (const file_error& error) {
    throw std::invalid_argument(error.what());
}

std::uint32_t first_index_for(std::int64_t seed)
{
    if (in_range("seed", seed, -1, INT64_MAX) == 0)
        return 0;
    return random_stream(seed < 0 ? std::random_device()() : seed)
        .below(packet_header::index_mask + 1);
}

class lt_file_source_impl final : public stream_block<lt_file_source>
{
public:
    lt_file_source_impl(const std::string& path,
                        const sender_config& sender,
                        int rounds,
                        const std::optional<std::string>& name,
                        std::int64_t seed)
        : gr::block("lt_file_source", ports<std::uint8_t>(0), ports<std::uint8_t>(1)),
          stream_block(0),
          d_rounds(in_range("rounds", rounds, 0, INT_MAX)),
          d_file(open_regular_file(path)),
          d_opened(d_file.status()),
          d_prefix(name_prefix(name.value_or(d_file.path().filename()))),
          d_cutter(sender.payload_bytes),
          d_carousel(
              sender,
              d_cutter,
              [this](auto offset, auto bytes) { read(offset, bytes); },
              d_prefix.size() + d_opened.st_size,
              true,
              first_index_for(seed)),
          d_packet(packet_header::bytes + sender.payload_bytes)
    {
        if (sender.acknowledged)
            refuse("a file source takes no acknowledgements");
        message_port_register_out(stats_port());
    }

    bool prepare() override
    {
        if (!d_carousel.is_ready())
            d_carousel.hash_next_block();
        return d_carousel.is_ready();
    }

private:
    //! The content is the name's prefix, and then the file.
    void read(std::uint64_t offset, std::span<std::uint8_t> bytes) const
    {
        for (; offset < d_prefix.size() && !bytes.empty(); bytes = bytes.subspan(1))
            bytes[0] = d_prefix[offset++];
        d_file.read(offset - d_prefix.size(), bytes);
    }

    // A source that gives nothing is put to sleep, so hashing goes on for a while.
    void take(const gr_vector_int& /*available*/,
              const gr_vector_const_void_star& /*inputs*/) override
    try {
        for (const double pause = steady_seconds() + 0.5; !prepare();)
            if (steady_seconds() > pause)
                return;
        std::vector<std::uint8_t> packets;
        for (int count = 0; count < 16 && !has_sent_all(); ++count, ++d_packets_sent) {
            d_carousel.write_packet(d_packet);
            packets.insert(packets.end(), d_packet.begin(), d_packet.end());
        }
        // Packets of two versions of a file would spoil each other's blocks.
        if (has_changed())
            return stop_with("the file changed while it was being sent");
        emit(0, packets);
        if (has_sent_all())
            stop_with({});
    } catch (const file_error& error) {
        stop_with(has_changed() ? "the file changed while it was being sent"
                                : error.what());
    }

    bool has_sent_all() const
    {
        return d_rounds > 0 && d_packets_sent / d_carousel.round_packets() == d_rounds;
    }

    bool has_changed() const
    {
        const struct stat now = d_file.status();
        return now.st_size != d_opened.st_size ||
               now.st_mtim.tv_sec != d_opened.st_mtim.tv_sec ||
               now.st_mtim.tv_nsec != d_opened.st_mtim.tv_nsec;
    }

    void stop_with(const std::string& failure)
    {
        if (!failure.empty() && !stats_are_heard(*this))
            d_logger->error("stopped: {}", failure);
        publish(*this, stats_port(),
                { { "packets_sent", d_packets_sent }, { "failure", failure } });
        end();
    }

    std::int64_t d_rounds;
    disk_file d_file;
    struct stat d_opened;
    std::vector<std::uint8_t> d_prefix;
    block_cutter d_cutter;
    carousel d_carousel;
    std::vector<std::uint8_t> d_packet;
    std::int64_t d_packets_sent = 0;
};

} // namespace

lt_file_source::sptr lt_file_source::make(const std::string& path,
                                          const sender_config& sender,
                                          int rounds,
                                          const std::optional<std::string>& name,
                                          std::int64_t seed)
{
    return gnuradio::make_block_sptr<lt_file_source_impl>(path, sender, rounds, name,
                                                          seed);
}

} // namespace gr::iterlink
