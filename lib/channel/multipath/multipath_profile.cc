// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/channel/multipath.h>

#include "channel/multipath/standard_profiles.h"
#include "util/checks.h"
#include "util/lists.h"
#include "util/text_file.h"

#include <boost/algorithm/string.hpp>
#include <boost/math/special_functions/sinc.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>

namespace gr::iterlink {
namespace {

using response = multipath_profile::response;

double power_of(const multipath_profile::tap& tap)
{
    return tap.rayleigh_power + tap.direct_power + std::norm(tap.measured);
}

response rayleigh_taps(const std::vector<double>& delays,
                       const std::vector<double>& powers_db)
{
    in_range("the taps of a profile", delays.size(), 1, multipath_profile::most_taps);
    require_size("powers_db", powers_db.size(), delays.size());
    response taps;
    for (std::size_t index = 0; index < delays.size(); ++index)
        taps.push_back(
            { in_range("a tap's delay in seconds", delays[index], 0, 1),
              std::pow(10, in_range("a tap's power in dB", powers_db[index], -300, 300) /
                               10) });
    return taps;
}

std::string text_of(const std::vector<double>& delays,
                    const std::vector<double>& powers_db)
{
    std::vector<std::string> taps;
    for (std::size_t index = 0; index < std::min(delays.size(), powers_db.size());
         ++index)
        taps.push_back(fmt::format("{}/{}", delays[index], powers_db[index]));
    return fmt::format("taps:{}", fmt::join(taps, " "));
}

//! Numbers with any of these separators between them.
std::vector<double> numbers_in(const std::string& text)
{
    std::vector<std::string> words;
    const auto is_separator = boost::is_any_of(" \t,/");
    boost::split(words, boost::trim_copy_if(text, is_separator), is_separator,
                 boost::token_compress_on);
    return parse_reals("profile", fmt::format("{}", fmt::join(words, ",")));
}

multipath_profile read_taps(const std::string& text)
{
    const std::vector<double> numbers = numbers_in(text);
    if (numbers.size() % 2 != 0)
        refuse("profile must give each tap as DELAY/DB, in seconds and decibels");
    std::vector<double> delays;
    std::vector<double> powers_db;
    for (std::size_t index = 0; index < numbers.size(); index += 2) {
        delays.push_back(numbers[index]);
        powers_db.push_back(numbers[index + 1]);
    }
    return { delays, powers_db };
}

void refuse_a_newer_version(const std::string& text)
{
    constexpr std::string_view mark = "# iterlink channel responses, format version ";
    const std::size_t found = text.find(mark);
    if (found != std::string::npos &&
        std::strtol(&text[found + mark.size()], nullptr, 10) > 1)
        refuse("the profile's responses are in a newer format than version 1");
}

//! The mean of |H(f)|^2 over a band around the centre, whose width is in Hz.
double power_in_band(const response& taps, double bandwidth)
{
    double power = 0;
    for (const multipath_profile::tap& first : taps)
        for (const multipath_profile::tap& second : taps)
            power += std::real(first.measured * std::conj(second.measured)) *
                     boost::math::sinc_pi(std::numbers::pi * bandwidth *
                                          (first.delay - second.delay));
    return power;
}

multipath_profile read_responses(const std::string& text, const char* line_ends)
{
    refuse_a_newer_version(text);
    std::vector<std::string> lines;
    boost::split(lines, text, boost::is_any_of(line_ends));
    std::vector<std::vector<double>> rows;
    for (const std::string& line : lines)
        if (const std::string row = boost::trim_copy_if(line.substr(0, line.find('#')),
                                                        boost::is_any_of(" \t,"));
            !row.empty())
            rows.push_back(numbers_in(row));
    if (rows.size() < 2 || rows[0].size() > 2)
        refuse("a profile of responses must have the tap rate alone or with a bandwidth, "
               "and "
               "then the responses");
    std::vector<std::vector<sample>> responses;
    for (const std::vector<double>& row : std::span(rows).subspan(1)) {
        if (row.size() % 2 != 0)
            refuse("response {} of the profile lacks an imaginary part",
                   responses.size() + 1);
        responses.emplace_back();
        for (std::size_t index = 0; index < row.size(); index += 2)
            responses.back().emplace_back(row[index], row[index + 1]);
    }
    return multipath_profile::measured(responses, rows[0][0],
                                       rows[0].size() > 1 ? rows[0][1] : 0);
}

} // namespace

multipath_profile::multipath_profile(std::vector<response> responses,
                                     std::string text,
                                     double bandwidth)
    : d_text(std::move(text))
{
    double power = 0;
    for (const response& taps : responses) {
        if (bandwidth > 0)
            power += power_in_band(taps, bandwidth);
        else
            for (const tap& each : taps)
                power += power_of(each);
    }
    power /= static_cast<double>(responses.size());
    if (!(power > 0 && std::isfinite(power)))
        refuse("a profile's taps must be finite, and not all 0");
    for (response& taps : responses) {
        for (tap& each : taps) {
            each.rayleigh_power /= power;
            each.direct_power /= power;
            each.measured *= static_cast<float>(1 / std::sqrt(power));
        }
    }
    d_responses = std::make_shared<std::vector<response>>(std::move(responses));
}

multipath_profile::multipath_profile(const std::vector<double>& delays,
                                     const std::vector<double>& powers_db)
    : multipath_profile(std::vector<response>{ rayleigh_taps(delays, powers_db) },
                        text_of(delays, powers_db))
{
}

multipath_profile multipath_profile::measured(
    const std::vector<std::vector<sample>>& responses, double tap_rate, double bandwidth)
{
    in_range("bandwidth", bandwidth, 0, in_range("tap_rate", tap_rate, 1, 1e13));
    in_range("the responses of a profile", responses.size(), 1, 1 << 20);
    std::vector<response> all;
    std::string text = fmt::format("responses:{}", tap_rate);
    if (bandwidth > 0)
        text += fmt::format(" {}", bandwidth);
    for (const std::vector<sample>& values : responses) {
        in_range("the taps of a response", values.size(), 1, most_taps);
        response& taps = all.emplace_back();
        text += ';';
        for (const sample value : values) {
            text += fmt::format("{}{} {}", taps.empty() ? "" : " ", value.real(),
                                value.imag());
            taps.push_back({ .delay = static_cast<double>(taps.size()) / tap_rate,
                             .measured = value });
        }
    }
    return { std::move(all), std::move(text), bandwidth };
}

multipath_profile multipath_profile::named(const std::string& text, double delay_spread)
{
    const std::string argument = text.substr(text.find(':') + 1);
    if (text.starts_with("taps:"))
        return read_taps(argument);
    if (text.starts_with("responses:"))
        return read_responses(argument, ";");
    if (text.starts_with("file:"))
        return read_responses(read_text(argument), "\r\n");
    for (const standard_profile& standard : standard_profiles()) {
        if (!boost::iequals(text.substr(0, text.find(':')), standard.name))
            continue;
        if (argument != text)
            delay_spread = numbers_in(argument)[0];
        const bool is_scaled = standard.unit == standard_profile::scale::delay_spreads;
        std::vector<double> delays = standard.delays;
        for (double& delay : delays)
            delay *= is_scaled ? in_range("delay_spread", delay_spread, 0, 1e-3) : 1e-9;
        response taps = rayleigh_taps(delays, standard.powers_db);
        if (standard.first_is_direct)
            std::swap(taps[0].rayleigh_power, taps[0].direct_power);
        return { std::vector<response>{ taps },
                 is_scaled ? fmt::format("{}:{}", standard.name, delay_spread)
                           : standard.name };
    }
    refuse("profile must be {}, taps:DELAY/DB ... or file:PATH, not '{}'",
           fmt::join(names(), ", "), printable(text));
}

std::vector<std::string> multipath_profile::names()
{
    std::vector<std::string> all;
    for (const standard_profile& standard : standard_profiles())
        all.push_back(standard.name);
    return all;
}

double multipath_profile::longest_delay() const
{
    double longest = 0;
    for (const response& taps : responses())
        for (const tap& each : taps)
            longest = std::max(longest, each.delay);
    return longest;
}

double multipath_profile::delay_spread() const
{
    double sum = 0;
    for (const response& taps : responses()) {
        std::array<double, 3> moments{ 1e-300 };
        for (const tap& each : taps)
            for (std::size_t order = 0; order < moments.size(); ++order)
                moments[order] += power_of(each) * std::pow(each.delay, order);
        sum += std::sqrt(std::max(0.0, moments[2] / moments[0] -
                                           std::pow(moments[1] / moments[0], 2)));
    }
    return sum / static_cast<double>(responses().size());
}

} // namespace gr::iterlink
