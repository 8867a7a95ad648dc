// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/lt_file_source.h>

#include "blocks/stats_merger.h"
#include "blocks/stream_block.h"
#include "transport/file_sender.h"
#include "util/checks.h"

#include <filesystem>
#include <fstream>

namespace gr::iterlink {
namespace {

class lt_file_source_impl final : public stream_block<lt_file_source>
{
public:
    lt_file_source_impl(const std::string& path, const sender_config& sender, int rounds)
        : gr::block("lt_file_source", ports<std::uint8_t>(0), ports<std::uint8_t>(1)),
          stream_block(0),
          d_config(sender),
          d_rounds(in_range("rounds", rounds, 0, INT_MAX))
    {
        if (sender.acknowledged)
            refuse("a file source takes no acknowledgements");
        if (std::filesystem::exists(path) && !std::filesystem::is_regular_file(path))
            refuse("'{}' must be a regular file, to be read more than once", path);
        d_file.open(path, std::ios::binary);
        if (!d_file)
            refuse("cannot read '{}': {}", path, std::strerror(errno));
        d_sender.emplace(sender);
        message_port_register_out(stats_port());
    }

private:
    void take(const gr_vector_int& /*available*/,
              const gr_vector_const_void_star& /*inputs*/) override
    {
        while (!d_sender->has_packet())
            if (!feed_sender())
                return;
        std::vector<std::uint8_t> packet(d_sender->packet_bytes());
        for (int count = 0; count < 16 && d_sender->has_packet();
             ++count, ++d_packets_sent) {
            d_sender->write_packet(packet);
            emit(0, packet);
        }
    }

    //! Returns false once the block has ended.
    bool feed_sender()
    {
        if (d_file.bad())
            return stop_with("the file could not be read to its end");
        if (d_sender->finished()) {
            if (!d_sender->failure().empty() || ++d_round == d_rounds)
                return stop_with(d_sender->failure());
            d_sender.emplace(d_config, d_round);
            d_file.clear();
            d_file.seekg(0);
        }
        if (d_unread.empty()) {
            d_file.read(reinterpret_cast<char*>(d_chunk.data()), std::ssize(d_chunk));
            d_unread = std::span(d_chunk).first(d_file.gcount());
        }
        if (d_unread.empty() && !d_file.bad())
            d_sender->end_file();
        d_unread = d_unread.subspan(d_sender->take(d_unread));
        return true;
    }

    bool stop_with(const std::string& failure)
    {
        if (!failure.empty() && !stats_are_heard(*this))
            d_logger->error("stopped: {}", failure);
        publish(*this, stats_port(),
                { { "packets_sent", d_packets_sent }, { "failure", failure } });
        end();
        return false;
    }

    sender_config d_config;
    std::int64_t d_rounds;
    std::int64_t d_round = 0;
    std::int64_t d_packets_sent = 0;
    std::ifstream d_file;
    std::vector<std::uint8_t> d_chunk = std::vector<std::uint8_t>(1 << 16);
    std::span<const std::uint8_t> d_unread;
    std::optional<file_sender> d_sender;
};

} // namespace

lt_file_source::sptr
lt_file_source::make(const std::string& path, const sender_config& sender, int rounds)
{
    return gnuradio::make_block_sptr<lt_file_source_impl>(path, sender, rounds);
}

} // namespace gr::iterlink
