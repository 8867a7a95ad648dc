// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/tunnel/tunnel_packets.h"

#include "util/big_endian.h"

#include <algorithm>
#include <cmath>

namespace gr::iterlink {
namespace {

constexpr unsigned tunnel_version = 1;
constexpr unsigned segment_flag = 8;
constexpr unsigned starts_flag = 2;
constexpr unsigned ends_flag = 1;
constexpr unsigned hears_flag = 1;
constexpr std::size_t report_bytes = 14;
//! An SNR is sent in steps of a quarter of a decibel above this.
constexpr double least_snr_db = -16;

tunnel_report read_report(unsigned flags, byte_span in)
{
    tunnel_report report;
    report.oldest = static_cast<std::uint32_t>(read_big_endian(in, 4));
    const auto peer = static_cast<std::uint16_t>(read_big_endian(in, 2));
    if ((flags & hears_flag) != 0)
        report.peer = peer;
    report.last_burst = static_cast<std::uint8_t>(read_big_endian(in, 1));
    report.wanted_mode = static_cast<std::uint8_t>(read_big_endian(in, 1));
    report.snr_db = least_snr_db + static_cast<double>(read_big_endian(in, 1)) / 4;
    report.received.expected = static_cast<std::uint32_t>(read_big_endian(in, 4));
    for (std::size_t bit = 0; bit < 8 * in.size(); ++bit)
        report.received.held.push_back((in[bit / 8] >> (7 - bit % 8) & 1) != 0);
    return report;
}

} // namespace

byte_string write_tunnel_packet(const tunnel_report& report)
{
    const std::vector<bool>& held = report.received.held;
    byte_string written(report_bytes + (held.size() + 7) / 8);
    std::span<std::uint8_t> out = written;
    write_big_endian(out, 1, tunnel_version << 4 | (report.peer ? hears_flag : 0));
    write_big_endian(out, 4, report.oldest);
    write_big_endian(out, 2, report.peer.value_or(0));
    write_big_endian(out, 1, report.last_burst);
    write_big_endian(out, 1, report.wanted_mode);
    write_big_endian(
        out, 1, std::clamp(std::lround(4 * (report.snr_db - least_snr_db)), 0L, 255L));
    write_big_endian(out, 4, report.received.expected);
    for (std::size_t bit = 0; bit < held.size(); ++bit)
        out[bit / 8] |= held[bit] ? 0x80 >> bit % 8 : 0;
    return written;
}

byte_string write_tunnel_packet(const tunnel_segment& segment)
{
    byte_string written(tunnel_segment::overhead + segment.data.size());
    std::span<std::uint8_t> out = written;
    write_big_endian(out, 1,
                     tunnel_version << 4 | segment_flag |
                         (segment.starts_packet ? starts_flag : 0) |
                         (segment.ends_packet ? ends_flag : 0));
    write_big_endian(out, 4, segment.number);
    std::copy(segment.data.begin(), segment.data.end(), out.begin());
    return written;
}

std::optional<tunnel_packet> read_tunnel_packet(byte_span in)
{
    const std::size_t bytes = in.size();
    if (bytes < tunnel_segment::overhead || in[0] >> 4 != tunnel_version)
        return std::nullopt;
    const auto flags = static_cast<unsigned>(read_big_endian(in, 1));
    if ((flags & segment_flag) != 0) {
        const auto number = static_cast<std::uint32_t>(read_big_endian(in, 4));
        return tunnel_segment{ number, (flags & starts_flag) != 0,
                               (flags & ends_flag) != 0,
                               byte_string(in.begin(), in.end()) };
    }
    if (bytes < report_bytes || bytes > report_bytes + tunnel_window / 8)
        return std::nullopt;
    return read_report(flags, in);
}

} // namespace gr::iterlink
