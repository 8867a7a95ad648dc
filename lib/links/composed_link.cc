// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/composed_link.h"

#include "links/modem_parts.h"
#include "util/checks.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

#include <xxhash.h>

#include <cmath>

namespace gr::iterlink {
namespace {

//! Two modems that send alike have the same one, however they were put together.
std::string fingerprint_of(const modem& parts)
{
    std::vector<std::uint8_t> data(parts.code->data_bits());
    std::vector<std::uint8_t> coded(parts.code->coded_bits());
    random_stream(0).draw_bits(data);
    parts.code->encode(data, coded);

    const auto rounded = [](double value) { return std::lround(1000 * value); };
    const space_time_config& config = parts.signal.config();
    std::string text =
        fmt::format("{} {} {} {} ", data.size(), static_cast<int>(config.scheme),
                    rounded(config.rotation), parts.signal.points().symbols_per_point());
    for (const sample symbol : parts.signal.points().symbols())
        text += fmt::format("{} {} ", rounded(symbol.real()), rounded(symbol.imag()));
    for (const std::uint8_t bit : coded)
        text += bit != 0 ? '1' : '0';
    return iterlink::fingerprint_of(text);
}

} // namespace

std::string fingerprint_of(std::string_view text)
{
    return fmt::format("{:08x}", XXH32(text.data(), text.size(), 0));
}

std::shared_ptr<const link_declaration> compose_link(const std::string& name,
                                                     const modem& parts)
{
    using namespace declare;
    if (parts.code->source_frame() != nullptr)
        refuse("a burst carries any bits, and a vlc_frame only its source's symbols; use "
               "the link vlc-cm with that codebook");
    parts.make_receiver(); // refuses parts that do not fit
    const std::vector<parameter> own = joined(
        { { choice("fingerprint", { fingerprint_of(parts) }, "of what the modem sends") },
          with_defaults(
              shared_parameters({ "rx_antennas", "passes", "stop_early" }),
              { { "passes", std::to_string(parts.loop.passes) },
                { "stop_early", parts.loop.stop_early ? "true" : "false" } }) });
    auto link = std::make_shared<link_declaration>();
    link->type.name = name;
    link->type.parameters = own;
    link->transfer_parameters = with_file_transport(own);
    link->air.number = air_format::composed_number;
    link->air.parameters = "fingerprint=none packet_bits=2048 selector=crc passes=1";
    link->composed = parts;
    return link;
}

} // namespace gr::iterlink
