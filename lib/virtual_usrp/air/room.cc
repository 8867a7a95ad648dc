// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/air/room.h"

#include "util/checks.h"
#include "util/declare.h"
#include "util/random.h"

#include <gnuradio/iterlink/channel/impairment_settings.h>

#include <boost/algorithm/string.hpp>
#include <boost/lexical_cast.hpp>

#include <unistd.h>

#include <filesystem>

namespace gr::iterlink::virtual_air {
namespace {

parameter_values given_in_environment()
{
    const char* text = std::getenv("ITERLINK_VIRTUAL_USRP");
    std::vector<std::string> entries;
    boost::split(entries, std::string(text != nullptr ? text : ""),
                 boost::is_any_of(","));
    parameter_values given{ { "snr_db", "20" } };
    for (const std::string& entry : entries) {
        const std::size_t equals = entry.find('=');
        if (const std::string name = boost::trim_copy(entry.substr(0, equals));
            !name.empty())
            given[name] = equals == std::string::npos
                              ? ""
                              : boost::trim_copy(entry.substr(equals + 1));
    }
    return given;
}

} // namespace

room::room()
{
    parameter_values given = given_in_environment();
    const auto path = given.extract("air");
    const auto seed_text = given.extract("seed");
    const std::vector<parameter> declared{
        declare::integer("channels", air_antennas, 0, 1 << 30,
                         "of a device without a model"),
        declare::integer("late_every", 0, 0, 1 << 30, "timed bursts"),
        declare::real("leakage_db", 0, -200, 100, "of a radio's own transmitter"),
        declare::real("outage_every", 0, 0, 1e6, "seconds"),
        declare::real("outage_seconds", 5, 0, 1e6, "in which nothing reaches a receiver"),
    };
    parameter_values own;
    for (const parameter& each : declared)
        own.insert(given.extract(each.name));
    const settings chosen(declared, own);
    channels = std::clamp<std::size_t>(chosen.integer("channels"), 1, air_antennas);
    late_every = chosen.integer("late_every");
    outage_every = chosen.real("outage_every");
    outage_seconds = chosen.real("outage_seconds");
    leakage_db = chosen.real("leakage_db");
    if (seed_text && !boost::conversion::try_lexical_convert(seed_text.mapped(), seed))
        refuse("seed must be a whole number, not '{}'", seed_text.mapped());
    channel_config = impairments_from(given);
    air = std::make_shared<medium>(path ? path.mapped()
                                        : (std::filesystem::temp_directory_path() /
                                           ("iterlink-air-" + std::to_string(geteuid())))
                                              .string());
}

double trait_of(std::uint64_t radio, std::uint64_t purpose)
{
    return random_stream(random_stream(radio).next() + purpose).uniform();
}

std::uint64_t radio_number(const std::string& serial)
{
    std::uint64_t number = 0;
    for (const char letter : serial)
        number = random_stream(number + static_cast<unsigned char>(letter)).next();
    return number;
}

} // namespace gr::iterlink::virtual_air
