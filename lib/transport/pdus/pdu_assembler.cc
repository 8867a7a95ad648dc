// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/pdus/pdu_assembler.h"

#include <algorithm>
#include <utility>

namespace gr::iterlink {

std::vector<arrived_pdu> pdu_assembler::add(const found_records& found,
                                            bool second_reading)
{
    const int weight = second_reading ? 0 : 1;
    d_counts.newer += weight * found.newer;
    std::vector<arrived_pdu> arrived;
    for (const pdu_record& record : found.records) {
        if (record.id.service != d_service) {
            d_counts.foreign += weight;
            continue;
        }
        // A piece of a PDU that is complete must not displace the one in progress.
        if (record.piece && d_delivered.contains({ record.id.sender, record.id.sequence,
                                                   record.piece->pdu_crc })) {
            d_counts.repeats += record.piece->offset == 0 ? weight : 0;
            continue;
        }
        sender_state& state = state_of(record.id.sender);
        std::optional<byte_string> pdu = complete(record, state);
        if (!pdu)
            continue;
        if (!is_new({ record.id.sender, record.id.sequence, crc32_of(*pdu) })) {
            d_counts.repeats += weight;
            continue;
        }
        count_gap(record.id.sequence, state);
        ++d_counts.delivered;
        arrived.push_back({ record.id, std::move(*pdu) });
    }
    return arrived;
}

void pdu_assembler::forget_delivered()
{
    d_delivered.clear();
    d_delivery_order.clear();
}

pdu_assembler::sender_state& pdu_assembler::state_of(std::uint16_t sender)
{
    constexpr std::size_t most_senders = 16;
    const auto known =
        std::find_if(d_senders.begin(), d_senders.end(),
                     [&](const sender_state& each) { return each.sender == sender; });
    if (known != d_senders.end())
        d_senders.splice(d_senders.begin(), d_senders, known);
    else
        d_senders.push_front({ sender });
    if (d_senders.size() > most_senders)
        d_senders.pop_back();
    return d_senders.front();
}

// Pieces come in order, so one that does not continue the PDU is a repeat or follows a
// loss.
std::optional<byte_string> pdu_assembler::complete(const pdu_record& record,
                                                   sender_state& state)
{
    if (!record.piece)
        return byte_string(record.data.begin(), record.data.end());
    const pdu_piece& piece = *record.piece;
    const std::pair identity{ record.id.sequence, piece.pdu_crc };
    if (identity != state.unfinished && piece.offset == 0) {
        state.unfinished = identity;
        state.pieces.clear();
    }
    if (identity != state.unfinished || piece.offset != state.pieces.size())
        return std::nullopt;
    state.pieces.insert(state.pieces.end(), record.data.begin(), record.data.end());
    if (state.pieces.size() < piece.pdu_bytes)
        return std::nullopt;
    byte_string pdu = std::exchange(state.pieces, {});
    return crc32_of(pdu) == piece.pdu_crc ? std::optional(std::move(pdu)) : std::nullopt;
}

bool pdu_assembler::is_new(const fingerprint& pdu)
{
    // More than the empty PDUs that a burst can hold.
    constexpr std::size_t remembered = 8192;
    if (!d_delivered.insert(pdu).second)
        return false;
    d_delivery_order.push_back(pdu);
    if (d_delivery_order.size() > remembered) {
        d_delivered.erase(d_delivery_order.front());
        d_delivery_order.pop_front();
    }
    return true;
}

void pdu_assembler::count_gap(std::uint32_t sequence, sender_state& state)
{
    const auto gap =
        static_cast<std::int32_t>(sequence - state.next_sequence.value_or(sequence));
    // A burst that comes twice can bring a PDU that was counted as lost the first time.
    d_counts.lost = std::max<std::int64_t>(0, d_counts.lost + std::max(gap, -1));
    if (gap >= 0)
        state.next_sequence = sequence + 1;
}

} // namespace gr::iterlink
