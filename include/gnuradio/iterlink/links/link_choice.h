// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/modem.h>
#include <gnuradio/iterlink/util/parameters.h>

#include <memory>

namespace gr::iterlink {

struct link_declaration;

//! A use of a link, such as a sweep. Each use has its own parameters and defaults.
struct link_use {
    const char* kind;    //!< the class that is set up for it
    const char* purpose; //!< as a message names it
    //! Throws std::invalid_argument for a link that cannot serve.
    std::vector<parameter> (*parameters_of)(const link_declaration&);
};

//! The use that measures error rates and EXIT curves.
ITERLINK_API extern const link_use for_sweeps;

/*!
 * The one description of a link: which link it is, and the values of its parameters. A
 * sweep, a transfer_link and an air_link are each built from one. It is immutable.
 */
class ITERLINK_API link_choice
{
public:
    /*!
     * \param use what it is for
     * \param name that of one of link_types()
     * \param given the parameters that differ from the defaults of that use. It throws
     *     std::invalid_argument for one that would be ignored.
     */
    link_choice(const link_use& use,
                const std::string& name,
                const parameter_values& given = {});

    /*!
     * A link from a modem of your own, for sweeps. for_use() gives its other uses.
     *
     * \param name what reports call it
     * \param parts the modem
     * \param defaults Of its parameters `rx_antennas`, `channel`, `doppler` and those of
     *     multipath. With `channel` at `own`, the channel is that of `parts`.
     */
    static link_choice composed(const std::string& name,
                                const modem& parts,
                                const parameter_values& defaults = {});

    //! For the library's own use. It keeps a parameter that does not apply.
    link_choice(const link_use& use,
                const link_declaration& link,
                parameter_values given);

    /*!
     * The same code, modulation and receiver for another use, with `more` of that use's
     * parameters. It throws if a parameter that was given has no meaning there.
     */
    link_choice for_use(const link_use& use, const parameter_values& more = {}) const;

    const std::string& name() const;
    bool is_composed() const;
    const link_use& use() const { return *d_use; }
    const parameter_values& given() const { return d_given; }
    const settings& chosen() const { return d_chosen; }
    //! The parameters that chosen() has values of.
    std::vector<parameter> declared() const { return d_use->parameters_of(*d_link); }
    //! For the library's own use.
    const std::shared_ptr<const link_declaration>& declaration() const { return d_link; }

private:
    link_choice obeyed() &&;

    const link_use* d_use;
    std::shared_ptr<const link_declaration> d_link;
    parameter_values d_given;
    settings d_chosen;
};

} // namespace gr::iterlink
