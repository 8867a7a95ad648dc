// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/channel/two_way_paths.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>
#include <gnuradio/iterlink/links/registry.h>

#include <optional>

namespace gr::iterlink {

//! How bursts name a link. This is part of their format, so none of it ever changes.
struct air_format {
    //! A burst of PDUs has its link's number plus this.
    static constexpr int pdu_numbers = 16;
    //! That of every link that a user has composed.
    static constexpr int composed_number = 15;
    //! That of every test burst, whose description then names its link.
    static constexpr int test_number = 16;

    //! From 1 to 14, and not that of any other link or of a relay's hops.
    int number;
    /*!
     * The parameters that a header carries, as NAME=VALUE with spaces between. A burst
     * lists only those that differ from these values, by their index here. So the values
     * stay when the link's defaults change, and a new parameter goes at the end.
     */
    std::string parameters;

    //! The same as names and values, in that order.
    std::vector<std::pair<std::string, std::string>> entries() const;
};

//! What a link declares as well if two nodes can swap files with it through a relay.
struct relay_declaration {
    int uplink_number;
    int broadcast_number;
    relay_modem (*make_modem)(const settings&);
    two_way_paths (*make_paths)(const settings&);
    //! The defaults that differ on radios.
    parameter_values radio_defaults;
};

//! Everything that the rest of the library knows of a link.
struct link_declaration {
    link_type type;
    //! Its parameters when it carries a file, with the defaults for that use.
    std::vector<parameter> transfer_parameters;
    air_format air;
    /*!
     * The time slots of a frame of type.make_modem(), without building its code. Anyone
     * can send a header, so a receiver asks this before it spends time and memory.
     */
    std::int64_t (*frame_slots)(const settings&, int frame_bits);
    std::optional<relay_declaration> relay{};
    //! Whether its `code`, `bits` and `modulation` alone give a frame, which a burst of
    //! PDUs can then cut to its length.
    bool fits_frames = false;
    //! A link that a user has composed has this in place of the functions that make one.
    std::optional<modem> composed{};
    //! Of a composed link. The registry's last as long as the process, and have none.
    std::weak_ptr<const link_declaration> owner{};

    std::shared_ptr<const link_declaration> shared() const
    {
        return { owner.lock(), this };
    }
    link::sptr sweep_for(const settings& chosen) const;

    modem modem_for(const settings& chosen, int frame_bits) const;
    std::int64_t slots_for(const settings& chosen, int frame_bits) const
    {
        return composed ? composed->slots() : frame_slots(chosen, frame_bits);
    }
};

//! The links of link_list.h. Throws std::logic_error if check_declarations() does.
const std::vector<link_declaration>& link_declarations();

//! Throws std::invalid_argument for an unknown name.
const link_declaration& find_link(const std::string& name);

//! The link that a two-way relay uses.
const link_declaration& relay_link();

//! The link whose modes a tunnel chooses from.
const link_declaration& link_with_fitted_frames();

/*!
 * Throws std::logic_error if two links share a name or a number on the air, or if a
 * link's header does not carry exactly the parameters whose role says so.
 */
void check_declarations(const std::vector<link_declaration>& links);

} // namespace gr::iterlink
