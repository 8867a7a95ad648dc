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

void require_any_bits(const modem& parts)
{
    if (parts.code->source_frame() != nullptr)
        refuse("a burst carries any bits, and a vlc_frame only its source's symbols; use "
               "the link vlc-cm with that codebook");
}

modem composed_modem(modem parts, const settings& chosen)
{
    parts.loop.passes = chosen.integer("passes");
    parts.loop.stop_early = chosen.boolean("stop_early");
    parts.channel.rx_antennas = chosen.integer("rx_antennas");
    if (detector::sptr other = parts.detection->for_antennas(parts.channel.rx_antennas))
        parts.detection = std::move(other);
    if (chosen.text("channel") != "own") {
        parts.own_channel = nullptr;
        return with_channel(std::move(parts), modem_settings(chosen));
    }
    if (parts.channel.model == fading_model::clarke)
        parts.channel.doppler = chosen.real("doppler");
    return parts;
}

std::shared_ptr<const link_declaration> compose_link(const std::string& name,
                                                     const modem& parts,
                                                     const parameter_values& defaults)
{
    using namespace declare;
    const bool has_doppler = parts.channel.model == fading_model::clarke;
    if (parts.channel.doppler != 0 && !has_doppler)
        refuse("doppler would be ignored, since it needs the model clarke");
    parts.make_receiver(); // refuses parts that do not fit

    parameter_values of_parts{
        { "rx_antennas", std::to_string(parts.channel.rx_antennas) },
        { "passes", std::to_string(parts.loop.passes) },
        { "stop_early", parts.loop.stop_early ? "true" : "false" }
    };
    std::vector<parameter> own = shared_parameters(
        { "rx_antennas", "channel=own", "doppler", "passes", "stop_early" });
    for (parameter& each : own) {
        if (each.name == "doppler" && has_doppler) {
            each.needs[0].values.emplace_back("own");
            of_parts["doppler"] = fmt::format("{}", parts.channel.doppler);
        }
    }
    own = with_defaults(own, of_parts);
    own = with_defaults(own, settings::obeyed(own, defaults).values());

    auto link = std::make_shared<link_declaration>();
    link->owner = link;
    link->type.name = name;
    link->type.parameters = own;
    link->type.transfer_ebn0_db = 10;
    // A vlc_frame cannot encode the random bits that a fingerprint is made of.
    const std::string fingerprint =
        parts.code->source_frame() == nullptr ? fingerprint_of(parts) : "none";
    own.insert(own.begin(),
               choice("fingerprint", { fingerprint }, "of what the modem sends"));
    link->transfer_parameters = with_file_transport(own);
    link->air.number = air_format::composed_number;
    link->air.parameters = "fingerprint=none packet_bits=2048 selector=crc passes=1";
    link->composed = parts;
    return link;
}

} // namespace gr::iterlink
