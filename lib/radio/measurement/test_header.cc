// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/measurement/test_header.h"

#include "radio/link_description.h"
#include "util/big_endian.h"
#include "util/checks.h"

#include <array>

namespace gr::iterlink {

// The lowest byte of the serial number is the waveform's own burst number.
burst_label test_header::write() const
{
    std::array<std::uint8_t, bytes> fields;
    std::span<std::uint8_t> out(fields);
    write_big_endian(out, 1, current_version);
    write_big_endian(out, 1, link.link);
    write_big_endian(out, 2, sender);
    write_big_endian(out, 3, serial >> 8);
    write_big_endian(out, 4, total);
    in_range("the bytes that describe the link's parameters in a test burst",
             link.description.size(), 0, burst_label::most_description_bytes - bytes);
    return { air_format::test_number,
             std::string(fields.begin(), fields.end()) + link.description,
             static_cast<int>(serial & 0xff) };
}

test_header test_header::read(const burst_label& label)
{
    require_content(label, burst_content::test);
    const std::vector<std::uint8_t> fields(label.description.begin(),
                                           label.description.end());
    if (!fields.empty() && fields[0] > current_version)
        refuse("its test data has the newer format version {}", fields[0]);
    if (fields.size() < bytes || fields[0] != current_version)
        refuse("its test header is malformed");
    std::span<const std::uint8_t> in = std::span(fields).subspan(1);
    test_header header;
    header.link = { static_cast<int>(read_big_endian(in, 1)),
                    label.description.substr(bytes) };
    header.sender = static_cast<std::uint16_t>(read_big_endian(in, 2));
    header.serial =
        static_cast<std::uint32_t>(read_big_endian(in, 3) << 8 | label.number);
    header.total = static_cast<std::uint32_t>(read_big_endian(in, 4));
    if (header.total != 0 && header.serial >= header.total)
        refuse("it is number {} of a test with {} bursts", header.serial, header.total);
    return header;
}

} // namespace gr::iterlink
