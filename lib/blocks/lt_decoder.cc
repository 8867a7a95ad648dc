// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/lt_decoder.h>

#include "blocks/ports.h"
#include "transport/file_receiver.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class lt_decoder_impl final : public lt_decoder
{
public:
    lt_decoder_impl(int payload_bytes, fountain_method lt_method, bool two_way)
        : gr::block("lt_decoder", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          d_receiver(payload_bytes, lt_method),
          d_two_way(two_way)
    {
        set_tag_propagation_policy(TPP_DONT);
        message_port_register_out(stats_port());
        message_port_register_out(ack_port());
    }

    bool start() override
    {
        if (inputs_are_new(*this))
            d_packet.clear();
        if (ended() && d_written == d_file.size())
            d_logger->warn("has already given its file; another file needs a new block");
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = d_written < d_file.size() || ended() ? 0 : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (d_written == d_file.size()) {
            if (ended())
                return WORK_DONE;
            d_file.clear();
            d_written = 0;
            consume_each(
                receive(port_spans<const std::uint8_t>(inputs, available[0])[0]));
        }
        const std::size_t count =
            std::min<std::size_t>(noutput_items, d_file.size() - d_written);
        std::copy_n(d_file.data() + d_written, count,
                    static_cast<std::uint8_t*>(outputs[0]));
        d_written += count;
        return static_cast<int>(count);
    }

private:
    bool ended() const { return d_receiver.progress().complete && !d_two_way; }

    //! Takes input until some of the file is ready, and returns how much it took.
    int receive(std::span<const std::uint8_t> input)
    {
        const std::size_t bytes = d_receiver.packet_bytes();
        std::optional<acknowledgement> told;
        std::size_t count = 0;
        while (count < input.size() && d_file.empty()) {
            const auto part = input.subspan(
                count, std::min(input.size() - count, bytes - d_packet.size()));
            d_packet.insert(d_packet.end(), part.begin(), part.end());
            count += part.size();
            if (d_packet.size() < bytes)
                break;
            const auto ack = d_receiver.add(d_packet, d_file);
            d_packet.clear();
            if (!ack || ack == told)
                continue;
            publish(*this, ack_port(),
                    { { "transfer", ack->transfer },
                      { "block", ack->block },
                      { "whole", ack->complete } });
            told = ack;
        }
        const receiver_progress& progress = d_receiver.progress();
        publish(*this, stats_port(),
                { { "bytes", progress.bytes },
                  { "blocks", progress.blocks },
                  { "block_progress", progress.block_progress },
                  { "source_packets", progress.source_packets },
                  { "packets_used", progress.packets_used },
                  { "packets_rejected", progress.packets_rejected },
                  { "hash_failures", progress.hash_failures },
                  { "whole", progress.complete } });
        return static_cast<int>(count);
    }

    file_receiver d_receiver;
    bool d_two_way;
    std::vector<std::uint8_t> d_packet;
    std::vector<std::uint8_t> d_file;
    std::size_t d_written = 0;
};

} // namespace

lt_decoder::sptr
lt_decoder::make(int payload_bytes, fountain_method lt_method, bool two_way)
{
    return gnuradio::make_block_sptr<lt_decoder_impl>(payload_bytes, lt_method, two_way);
}

} // namespace gr::iterlink
