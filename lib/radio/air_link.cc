// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/radio/air_link.h>

#include "radio/burst_modem.h"
#include "radio/link_description.h"
#include "radio/waveforms.h"
#include "transport/packet_frames.h"
#include "transport/sender_settings.h"
#include "util/checks.h"
#include "util/declare.h"

namespace gr::iterlink {
namespace {

transfer_link
transfer_of(const link_declaration& link, const settings& chosen, const waveform& carrier)
{
    parameter_values values{ { "acknowledged", "false" } };
    for (const parameter& each : link.transfer_parameters)
        if (chosen.has(each.name))
            values[each.name] = chosen.text(each.name);
    // This refuses what cannot go on the air, before a code is built.
    const settings transfer(link.transfer_parameters, values);
    require_room(link, transfer, file_packets_of(transfer).frame_bits(),
                 carrier.most_slots());
    return transfer_link({ transfer_link::use, link, values });
}

std::vector<parameter> air_parameters(const link_declaration& link)
{
    using namespace declare;
    std::vector<parameter> declared = link.transfer_parameters;
    std::erase_if(declared, [](const parameter& each) {
        return each.role == role::channel || each.role == role::relay;
    });
    const parameter burst_symbols =
        as(role::transmitter,
           integer("burst_symbols", 1 << 16, 1, 400000,
                   "data symbols in a burst, or as many as one packet needs"));
    // Nothing is acknowledged, so the spare packets must cover the losses in advance.
    return joined({ with_defaults(declared, { { "redundancy", "0.3" } }),
                    { burst_symbols },
                    waveform_parameters() });
}

} // namespace

std::vector<parameter> air_link::parameters(const std::string& name)
{
    return air_parameters(find_link(name));
}

const link_use air_link::use{ "air_link", "bursts", air_parameters };

air_link air_link::composed(const std::string& name,
                            const modem& parts,
                            const parameter_values& given)
{
    return air_link(link_choice::composed(name, parts).for_use(use, given));
}

air_link::air_link(const std::string& name, const parameter_values& given)
    : air_link(link_choice(use, name, given))
{
}

air_link::air_link(const link_choice& link)
    : d_choice(link.for_use(use)),
      d_waveform(waveform_of(chosen())),
      d_description(describe_link(*declaration(), chosen()).description),
      d_transfer(transfer_of(*declaration(), chosen(), *d_waveform))
{
    const modem& inner = d_transfer.inner;
    const std::int64_t code_bits = inner.code->data_bits();
    // So few different frames make spectral lines and high peaks, which do not get
    // through.
    constexpr int fewest_bits = 32;
    if (code_bits < fewest_bits)
        refuse("a frame on the air needs at least {} data bits, not {}; raise bits",
               fewest_bits, code_bits);
    const std::int64_t packet_bits = d_transfer.packets.frame_bits();
    const std::int64_t room =
        chosen().integer("burst_symbols") / inner.slots() * code_bits;
    d_packet_frames = static_cast<int>(std::max<std::int64_t>(1, room / packet_bits));

    const burst_size full = d_waveform->size(
        { declaration()->air.number, d_description }, frame_layout::of(inner),
        (d_packet_frames * packet_bits + code_bits - 1) / code_bits);
    d_burst_samples = full.samples;
    d_bits_per_symbol =
        8.0 * d_transfer.sender.payload_bytes * burst_packets() / full.symbols;
}

sender_config air_link::sender() const
{
    sender_config config = d_transfer.sender;
    config.fewest_spare_packets += 2 * burst_packets();
    return config;
}

std::vector<std::vector<sample>> air_link::burst(std::span<const std::uint8_t> packets,
                                                 int number) const
{
    const packet_format& format = d_transfer.packets;
    in_range("the bytes of a burst's packets", packets.size(), 1,
             std::size_t{ 1 } * burst_packets() * format.packet_bytes());
    return modulate_burst(
        *d_waveform, { declaration()->air.number, d_description, number },
        d_transfer.inner,
        pack_packets(format, packets, d_transfer.inner.code->data_bits()));
}

} // namespace gr::iterlink
