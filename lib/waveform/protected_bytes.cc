// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform/protected_bytes.h"

#include "simd/decisions.h"
#include "util/big_endian.h"
#include "util/bit_order.h"
#include "util/recent_cache.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

#include <boost/crc.hpp>

#include <cmath>

namespace gr::iterlink::protected_bytes {
namespace {

constexpr int crc_bytes = 3;
constexpr int tail_bits = 6;

struct sized_code {
    trellis_code code;
    std::unique_ptr<siso> decoder = code.make_decoder();
    static std::size_t cost() { return 1; }
};

//! Making these takes longer than decoding a header. They are valid until the next call.
const sized_code& code_for(int bytes)
{
    thread_local recent_cache<int, sized_code> codes(4);
    const auto make = [&] {
        return sized_code{ { trellis::convolutional({ 0133, 0171 }),
                             8 * (bytes + crc_bytes), bcjr_algorithm::max_log } };
    };
    return codes.get(bytes, make);
}

std::vector<std::uint8_t> with_crc(std::span<const std::uint8_t> bytes)
{
    boost::crc_optimal<24, 0x864cfb, 0xb704ce> crc;
    crc.process_bytes(bytes.data(), bytes.size());
    std::vector<std::uint8_t> checked(bytes.size() + crc_bytes);
    std::copy(bytes.begin(), bytes.end(), checked.begin());
    auto end = std::span(checked).last(crc_bytes);
    write_big_endian(end, crc_bytes, crc.checksum());
    return checked;
}

} // namespace

int coded_bits(int bytes) { return 2 * (8 * (bytes + crc_bytes) + tail_bits); }

std::vector<std::uint8_t> encode(std::span<const std::uint8_t> bytes)
{
    const trellis_code& code = code_for(static_cast<int>(bytes.size())).code;
    std::vector<std::uint8_t> bits(code.data_bits());
    std::vector<std::uint8_t> coded(code.coded_bits());
    unpack_bytes(with_crc(bytes), bits);
    code.encode(bits, coded);
    return coded;
}

std::optional<std::vector<std::uint8_t>> decode(std::vector<float> llrs, int count)
{
    const auto& [code, decoder] = code_for(count);
    double total = 0;
    for (const float llr : llrs)
        total += std::abs(llr);
    // Max-log decoding does not depend on the scale, so any that fits its integers will
    // do.
    for (float& llr : llrs)
        llr = static_cast<float>(llr * 5.0 * code.coded_bits() / total);
    std::vector<float> decoded(code.data_bits());
    decoder->update({ .coded_prior = llrs, .data_posterior = decoded });
    std::vector<std::uint8_t> checked(count + crc_bytes);
    simd::decide(decoded, checked);
    const std::vector<std::uint8_t> bytes(checked.begin(), checked.begin() + count);
    return with_crc(bytes) == checked ? std::optional(bytes) : std::nullopt;
}

} // namespace gr::iterlink::protected_bytes
