// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/files/packet_port.h"

#include "blocks/packets/pdu_messages.h"

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <thread>

namespace gr::iterlink {
namespace {

class packet_port_impl final : public packet_port
{
public:
    packet_port_impl(int descriptor, bool reads)
        : gr::block("packet_port", ports<char>(0), ports<char>(0)),
          d_descriptor(descriptor),
          d_reads(reads),
          d_inlet(
              *this,
              [this](byte_span packet, auto /*time*/) {
                  write_packet(packet);
                  return true;
              },
              [] {})
    {
        message_port_register_out(pdus_port());
    }

    bool start() override
    {
        d_is_running = true;
        if (d_reads)
            d_reader = std::thread([this] { read_packets(); });
        return true;
    }

    bool stop() override
    {
        d_inlet.senders_have_ended();
        d_is_running = false;
        if (d_reader.joinable())
            d_reader.join();
        return true;
    }

    int read_error() const override { return d_read_error; }
    std::int64_t unwritten() const override { return d_unwritten; }
    int write_error() const override { return d_write_error; }

private:
    void wait_for(short events) const
    {
        constexpr int milliseconds = 50;
        pollfd file{ d_descriptor, events, 0 };
        poll(&file, 1, milliseconds);
    }

    void read_packets()
    {
        byte_string packet(most_pdu_bytes);
        while (d_is_running) {
            const ssize_t bytes = read(d_descriptor, packet.data(), packet.size());
            if (bytes >= 0) {
                message_port_pub(
                    pdus_port(),
                    pdu_message(pmt::PMT_NIL, byte_span(packet).first(bytes)));
            } else if (errno == EAGAIN || errno == EINTR) {
                wait_for(POLLIN);
            } else {
                d_read_error = errno;
                return;
            }
        }
    }

    // A socket reports here that an earlier datagram found no listener, so this one gets
    // a second try.
    void write_packet(byte_span packet)
    {
        for (int tries = 0; tries < 2; ++tries) {
            if (write(d_descriptor, packet.data(), packet.size()) >= 0)
                return;
            d_write_error = errno;
            if (errno == EAGAIN)
                wait_for(POLLOUT);
        }
        ++d_unwritten;
    }

    int d_descriptor;
    bool d_reads;
    pdu_inlet d_inlet;
    std::thread d_reader;
    std::atomic<bool> d_is_running = false;
    std::atomic<int> d_read_error = 0;
    std::atomic<int> d_write_error = 0;
    std::atomic<std::int64_t> d_unwritten = 0;
};

} // namespace

packet_port::sptr packet_port::make(int descriptor, bool reads)
{
    return gnuradio::make_block_sptr<packet_port_impl>(descriptor, reads);
}

} // namespace gr::iterlink
