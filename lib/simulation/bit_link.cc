// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simulation/bit_link.h>

#include "simulation/bit_simulator.h"
#include "simulation/channels/simulated_channel.h"
#include "simulation/symbol_link.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class bit_link final : public link
{
public:
    bit_link(modem parts, source_maker make_source)
        : d_modem(std::move(parts)),
          d_make_source(std::move(make_source)),
          d_slots(d_modem.slots())
    {
    }

    double bits_per_slot() const override { return d_modem.code->data_bits() / d_slots; }

    link_outline outline() const override { return link_outline::of(d_modem); }

    std::vector<link_figure> figures() const override
    {
        std::vector<link_figure> figures;
        for (std::size_t level = 0; level < d_modem.code->level_bits().size(); ++level)
            figures.push_back({ "ber_by_level", level_count("errors ", level),
                                level_count("bits ", level), true });
        figures.push_back({ "mean_passes", "passes", "frames" });
        return figures;
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return make_bit_simulator(d_modem, d_make_source());
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        return std::make_unique<exit_probe>(d_modem, d_make_source());
    }

private:
    modem d_modem;
    source_maker d_make_source;
    double d_slots;
};

} // namespace

link::sptr make_bit_link(const modem& parts)
{
    // A receiver takes one coefficient for a whole block, or compares two blocks.
    const int span = parts.signal.block_slots();
    const int least = parts.signal.coherent() ? span : 2 * span;
    const int hold = parts.channel.hold;
    if (parts.channel.model == fading_model::rayleigh && hold < parts.slots() &&
        (hold < least || hold % span != 0))
        refuse("the channel would change within a space-time block; set hold to a "
               "multiple of {}, from {} up",
               span, least);
    if (parts.code->source_frame() != nullptr)
        return make_symbol_link(*parts.code->source_frame(), parts);
    return make_bit_link(parts,
                         [parts] { return std::make_unique<simulated_channel>(parts); });
}

link::sptr make_bit_link(const modem& parts, source_maker make_source)
{
    return std::make_shared<bit_link>(parts, std::move(make_source));
}

} // namespace gr::iterlink
