// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <map>
#include <string>
#include <vector>

namespace gr::iterlink {

//! Values by parameter name, as a user would type them.
using parameter_values = std::map<std::string, std::string>;

//! Whom a link's parameter concerns. That decides which commands take it.
enum class parameter_role {
    //! Both ends must agree on it, so a burst's header carries it.
    header,
    //! A limit on iterations. The header carries it, and a receiver may override it.
    iterations,
    //! The receiver's own choice.
    receiver,
    //! The transmitter's own choice.
    transmitter,
    //! It describes the simulated channel or its return path. A radio has neither.
    channel,
    //! It concerns a two-way relay's uplink, and no link from one radio to another.
    relay,
    //! It exists only in a sweep.
    sweep,
    //! It chooses other parameters' defaults, at either end.
    preset
};

//! The one declaration of a parameter, which the command line and Python both read.
struct parameter {
    enum class kind { integer, real, boolean, choice, text };

    std::string name;
    kind type = kind::text;
    std::string default_value;
    std::string help;
    double lowest = 0;  //!< The least value of a number.
    double highest = 0; //!< The greatest value of a number.
    //! All the values of a choice, or the forms that a text can take.
    std::vector<std::string> choices{};

    //! Where all of `when` holds, `then` replaces other parameters' defaults.
    struct implication {
        parameter_values when;
        parameter_values then;
    };
    //! If several apply, the last wins.
    std::vector<implication> implies{};

    parameter_role role = parameter_role::header;

    //! What another parameter must be. It holds for a link that does not have that one.
    struct condition {
        //! If it is empty, the condition never holds, and `values` says what is needed.
        std::string name;
        //! Any of them will do. One that ends in `*` stands for all that start so.
        std::vector<std::string> values;
        bool negated = false; //!< the parameter must be none of them

        ITERLINK_API bool holds(const parameter_values& chosen) const;
        //! As in "channel=clarke".
        ITERLINK_API std::string text() const;
    };
    //! It applies only where all of these hold, and is refused elsewhere.
    std::vector<condition> needs{};
    //! Tells whether its value is true of the link even where it does not apply. Or null.
    bool (*holds_anyway)(const parameter_values& chosen) = nullptr;
    //! Tells whether a value is the name of a file. It is null if no value can be.
    bool (*names_file)(const std::string& value) = nullptr;

    //! The values that it accepts, in words.
    ITERLINK_API std::string accepted() const;
    //! All that it needs, in words. It is empty for one that always applies.
    ITERLINK_API std::string needed() const;
};

//! A checked value for each of a list of parameters.
class ITERLINK_API settings
{
public:
    /*!
     * Throws std::invalid_argument, with the parameter's name, for one that is unknown
     * and for a value that it does not accept.
     *
     * \param declared the parameters, with their defaults
     * \param given the values that differ from the defaults
     */
    settings(const std::vector<parameter>& declared, const parameter_values& given);

    /*!
     * The same for what a user has given: it also throws for a parameter that would be
     * ignored, and says what to set. One at its default passes, so that a form may give
     * them all, unless it would make the user expect another channel.
     */
    static settings obeyed(const std::vector<parameter>& declared,
                           const parameter_values& given);

    //! The parameters that do not apply with these values, each with what it needs.
    parameter_values unused(const std::vector<parameter>& declared) const;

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
