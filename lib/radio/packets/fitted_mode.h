// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/util/parameters.h>

#include <optional>

namespace gr::iterlink {

//! The frames of one burst of PDUs.
struct frame_plan {
    int frames = 0;
    int frame_slots = 0;
    int frame_bits = 0; //!< the data bits of each
    //! The link's parameters that make such a frame, if they are not its own.
    parameter_values values{};

    int slots() const { return frames * frame_slots; }
    std::size_t bytes() const { return std::size_t{ 1 } * frames * frame_bits / 8; }
};

/*!
 * A modulation and a code rate whose frames are cut to fit each burst. Two bytes of the
 * header name it, and the size of the frames follows from the length of the burst.
 * docs/packet-formats.md specifies both.
 */
class fitted_mode
{
public:
    static constexpr std::size_t bytes = 2;
    //! A frame has a multiple of so many time slots.
    static constexpr int slot_step = 32;
    static constexpr int rate_denominator = 240;

    //! The parameters that those bytes stand for.
    static const std::vector<std::string>& parameters();

    //! For settings with those parameters. Gives nothing if the code has fixed lengths.
    static std::optional<fitted_mode> of(const settings& chosen);
    //! Gives nothing unless the description starts with a mode. Throws for a bad one.
    static std::optional<fitted_mode> read(const std::string& description);
    std::string write() const;

    int tx_antennas() const { return 1 << d_space_time; }
    double bits_per_slot() const;

    //! The frames of a burst of so many time slots, if a burst can have that length.
    std::optional<frame_plan> plan_of(int slots) const;
    //! The shortest burst that holds so many bytes.
    frame_plan plan_for(std::size_t data_bytes) const;
    //! The longest burst within so many slots, if there is one.
    std::optional<frame_plan> plan_within(int slots) const;

private:
    fitted_mode(int family, int modulation, int space_time, int rate)
        : d_family(family),
          d_modulation(modulation),
          d_space_time(space_time),
          d_rate(rate)
    {
    }

    int bits_per_symbol() const;
    int most_frame_slots() const;
    int data_bits_in(int coded_bits) const;

    int d_family;
    int d_modulation;
    int d_space_time;
    int d_rate; //!< over rate_denominator
};

} // namespace gr::iterlink
