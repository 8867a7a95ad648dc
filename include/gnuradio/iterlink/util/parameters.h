// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <map>
#include <string>
#include <vector>

namespace gr::iterlink {

//! Values by parameter name, as a user would type them.
using parameter_values = std::map<std::string, std::string>;

//! The one declaration of a parameter, which the command line, Python and `info` all
//! read.
struct parameter {
    enum class kind { integer, real, boolean, choice, text };

    std::string name;
    kind type = kind::text;
    std::string default_value;
    std::string help;
    double lowest = 0;  //!< of a number
    double highest = 0; //!< of a number
    std::vector<std::string> choices{};
    //! Where all of `when` holds, `then` replaces other parameters' defaults. The last
    //! wins.
    struct implication {
        parameter_values when;
        parameter_values then;
    };
    std::vector<implication> implies{};

    //! What it accepts, in words.
    ITERLINK_API std::string accepted() const;
};

//! A checked value for each of a list of parameters.
class ITERLINK_API settings
{
public:
    //! Refuses, by name, an unknown parameter and a value that its parameter does not
    //! accept.
    settings(const std::vector<parameter>& declared, const parameter_values& given);

    const parameter_values& values() const { return d_values; }
    bool has(const std::string& name) const { return d_values.contains(name); }
    const std::string& text(const std::string& name) const { return d_values.at(name); }
    double real(const std::string& name) const;
    int integer(const std::string& name) const { return static_cast<int>(real(name)); }
    bool boolean(const std::string& name) const { return text(name) == "true"; }

private:
    parameter_values d_values;
};

} // namespace gr::iterlink
