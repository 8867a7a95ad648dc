// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simulation/bit_link.h>

#include "simulation/awgn_simulator.h"
#include "simulation/bit_simulator.h"
#include "simulation/channels/simulated_channel.h"
#include "simulation/loop_parts.h"
#include "simulation/symbol_link.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

class bit_link final : public link
{
public:
    explicit bit_link(modem parts) : d_modem(std::move(parts)), d_slots(d_modem.slots())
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
        if (auto in_lanes = make_awgn_simulator(d_modem))
            return in_lanes;
        return make_bit_simulator(d_modem, std::make_unique<simulated_channel>(d_modem));
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        return std::make_unique<exit_probe>(parts_of(d_modem));
    }

private:
    modem d_modem;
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
    return std::make_shared<bit_link>(parts);
}

} // namespace gr::iterlink
