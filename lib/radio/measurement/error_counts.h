// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <map>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace gr::iterlink {

/*!
 * Counts of test bursts, which add up from burst to burst. Those that a sweep has too go
 * by its names, so that both can be saved alike. `lost_bursts` and `lost_frames` are of
 * bursts that were not found, and all the others are of bursts that were decoded.
 */
class ITERLINK_API error_counts
{
public:
    using values = std::map<std::string, double>;
    //! A number is NaN if nothing has been counted for it.
    using figure = std::variant<std::int64_t, double, std::vector<double>>;

    error_counts() = default;
    explicit error_counts(values known) : d_values(std::move(known)) {}

    const values& all() const { return d_values; }
    double operator[](const std::string& name) const;

    void add(const std::string& name, double count);
    void add(const error_counts& more);
    //! The wrong bits of each frame of one burst, which has `bits` in all.
    void add_burst(std::span<const int> errors, std::size_t bits);
    //! The same after one pass, counted from 1.
    void add_pass(int pass, std::span<const int> errors);
    void add_lost(double bursts, int frames_each);

    //! The rates, their 95% intervals and the signal's levels, as reports give them.
    std::vector<std::pair<std::string, figure>> figures() const;

private:
    values d_values;
};

} // namespace gr::iterlink
