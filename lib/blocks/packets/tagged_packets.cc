// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/packets/tagged_packets.h"

#include "blocks/packets/pdu_messages.h"

namespace gr::iterlink {

tagged_packets::tagged_packets(gr::block& owner,
                               const std::string& length_tag,
                               std::function<void(const std::string&)> refuse)
    : d_owner(owner),
      d_key(pmt::intern(length_tag)),
      d_refuse(std::move(refuse))
{
}

pmt::pmt_t tagged_packets::take(byte_span& input)
{
    std::size_t count = d_metadata ? 0 : seek(input.size());
    if (count > 0)
        d_refuse("its bytes have no tag " + pmt::symbol_to_string(d_key) +
                 " with a length from 1 up");
    if (d_metadata) {
        count = std::min(input.size(), d_missing);
        // One byte too many is enough to have it refused.
        const byte_span kept =
            input.first(std::min(count, most_pdu_bytes + 1 - d_packet.size()));
        d_packet.insert(d_packet.end(), kept.begin(), kept.end());
        d_missing -= count;
    }
    d_owner.consume(0, static_cast<int>(count));
    input = input.subspan(count);
    if (!d_metadata || d_missing > 0)
        return nullptr;
    return pdu_message(std::exchange(d_metadata, nullptr), std::exchange(d_packet, {}));
}

std::size_t tagged_packets::seek(std::size_t available)
{
    const std::uint64_t first = d_owner.nitems_read(0);
    const auto tags_in = [&](std::size_t count) {
        std::vector<tag_t> tags;
        d_owner.detail()->get_tags_in_range(tags, 0, first, first + count,
                                            d_owner.unique_id());
        return tags;
    };
    const auto is_length = [&](const tag_t& tag) {
        return pmt::eq(tag.key, d_key) && pmt::is_integer(tag.value) &&
               pmt::to_long(tag.value) > 0;
    };
    pmt::pmt_t metadata = pmt::make_dict();
    for (const tag_t& tag : tags_in(1)) {
        metadata = pmt::dict_add(metadata, tag.key, tag.value);
        if (is_length(tag))
            d_missing = pmt::to_long(tag.value);
    }
    if (d_missing > 0) {
        d_metadata = metadata;
        return 0;
    }
    for (const tag_t& tag : tags_in(available))
        if (is_length(tag))
            return tag.offset - first;
    return available;
}

void tagged_packets::finish()
{
    if (std::exchange(d_metadata, nullptr))
        d_refuse("the input ended inside it");
    d_packet.clear();
    d_missing = 0;
}

} // namespace gr::iterlink
