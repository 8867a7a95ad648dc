// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/pdus/pdu_queue.h"

#include "util/checks.h"

#include <random>
#include <utility>

namespace gr::iterlink {

std::uint16_t random_sender()
{
    return static_cast<std::uint16_t>(std::random_device()());
}

void pdu_queue::push(byte_string pdu, std::optional<long double> time)
{
    d_bytes += in_range("the bytes of a PDU", pdu.size(), 0, most_pdu_bytes) +
               pdu_record::overhead;
    d_waiting.push_back({ d_next, std::move(pdu), time });
    ++d_next.sequence;
}

std::optional<long double> pdu_queue::next_time() const
{
    return empty() || d_waiting.front().sent > 0 ? std::nullopt : d_waiting.front().time;
}

byte_string pdu_queue::take(std::size_t room)
{
    room = std::min(in_range("the bytes of a burst", room, least_room, SIZE_MAX),
                    most_pdu_bytes + pdu_record::overhead);
    const std::optional<long double> time = next_time();
    byte_string burst;
    while (!empty()) {
        waiting_pdu& next = d_waiting.front();
        const std::size_t free = room - burst.size();
        const std::size_t whole = next.data.size() + pdu_record::overhead;
        if (next.sent == 0 && next.time && next.time != time)
            break;
        if (next.sent == 0 && whole <= room) {
            if (whole > free)
                break;
            append_record({ .id = next.id, .data = next.data }, burst);
        } else {
            if (free < least_room)
                break;
            if (next.sent == 0)
                d_crc = crc32_of(next.data);
            const std::size_t count =
                std::min(next.data.size() - next.sent,
                         free - pdu_record::overhead - pdu_piece::field_bytes);
            append_record({ next.id, pdu_piece{ next.sent, next.data.size(), d_crc },
                            byte_span(next.data).subspan(next.sent, count) },
                          burst);
            if ((next.sent += count) < next.data.size())
                break;
        }
        d_bytes -= whole;
        d_waiting.pop_front();
    }
    return burst;
}

} // namespace gr::iterlink
