// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/lt_decoder.h>

#include "blocks/support/buffer_keeper.h"
#include "blocks/support/ports.h"
#include "blocks/support/stats_merger.h"
#include "transport/files/receiving/file_receiver.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

class lt_decoder_impl final : public lt_decoder
{
public:
    lt_decoder_impl(int payload_bytes, fountain_method lt_method, bool two_way)
        : gr::block("lt_decoder", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          d_packet_bytes(packet_header::bytes +
                         in_range("payload_bytes",
                                  payload_bytes,
                                  1,
                                  limits::packet_bits / 8 - packet_header::bytes)),
          d_method(lt_method),
          d_two_way(two_way)
    {
        set_tag_propagation_policy(TPP_DONT);
        message_port_register_out(stats_port());
        message_port_register_out(ack_port());
    }

    bool check_topology(int /*ninputs*/, int /*noutputs*/) override
    {
        d_keeper.save();
        return true;
    }

    bool start() override
    {
        if (!d_keeper.restore())
            d_write_error = "rewiring the flowgraph has lost a part of the file";
        if (inputs_are_new(*this))
            d_packet.clear();
        if (d_receiver.has_ended() && ended() && d_written == d_file.size())
            d_logger->warn("has already given its file; another file needs a new block");
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] =
            d_written < d_file.size() || d_receiver.can_advance() || ended() ? 0 : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (d_written == d_file.size()) {
            if (ended()) {
                if (!d_write_error.empty())
                    report();
                return WORK_DONE;
            }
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
    bool ended() const
    {
        return !d_write_error.empty() || (d_receiver.has_ended() && !d_two_way);
    }

    //! Takes input until some of the file is ready, and returns how much it took.
    int receive(std::span<const std::uint8_t> input)
    {
        std::optional<acknowledgement> told;
        std::size_t count = 0;
        try {
            while (d_file.empty() && (d_receiver.can_advance() || count < input.size())) {
                if (d_receiver.can_advance())
                    d_file = d_receiver.advance();
                else
                    count += gather(input.subspan(count), told);
            }
        } catch (const file_error& error) {
            d_write_error = error.what();
            if (!stats_are_heard(*this))
                d_logger->error("stopped: {}", d_write_error);
        }
        report();
        return static_cast<int>(count);
    }

    //! Takes input up to the end of a packet. `told` is the last acknowledgement.
    std::size_t gather(std::span<const std::uint8_t> input,
                       std::optional<acknowledgement>& told)
    {
        const auto part =
            input.first(std::min(input.size(), d_packet_bytes - d_packet.size()));
        d_packet.insert(d_packet.end(), part.begin(), part.end());
        if (d_packet.size() < d_packet_bytes)
            return part.size();
        const auto ack = d_receiver.add(d_packet, d_method);
        d_packet.clear();
        if (ack && ack != told) {
            publish(*this, ack_port(),
                    { { "transfer", ack->transfer },
                      { "block", ack->block },
                      { "whole", ack->complete } });
            told = ack;
        }
        return part.size();
    }

    void report()
    {
        const file_progress progress = d_receiver.progress();
        const receiver_counts counts = d_receiver.counts();
        publish(*this, stats_port(),
                { { "bytes", progress.bytes },
                  { "blocks", progress.blocks },
                  { "block_progress", progress.block_progress },
                  { "source_packets", progress.source_packets },
                  { "packets_held", progress.packets_held },
                  { "packets_used", counts.packets_used },
                  { "packets_rejected", counts.packets_rejected },
                  { "other_packets", counts.other_packets },
                  { "hash_failures", progress.hash_failures },
                  { "write_error", d_write_error },
                  { "whole", progress.complete && d_write_error.empty() } });
    }

    std::size_t d_packet_bytes;
    fountain_method d_method;
    bool d_two_way;
    file_receiver d_receiver;
    buffer_keeper d_keeper{ *this, buffer_keeper::side::downstream };
    std::vector<std::uint8_t> d_packet;
    std::vector<std::uint8_t> d_file;
    std::size_t d_written = 0;
    std::string d_write_error;
};

} // namespace

lt_decoder::sptr
lt_decoder::make(int payload_bytes, fountain_method lt_method, bool two_way)
{
    return gnuradio::make_block_sptr<lt_decoder_impl>(payload_bytes, lt_method, two_way);
}

} // namespace gr::iterlink
