// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/link_declaration.h"
#include "util/checks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace gr::iterlink {

#define ITERLINK_LINK(name)                                                              \
    namespace name {                                                                     \
    link_declaration declaration();                                                      \
    }
#include "links/link_list.h"
#undef ITERLINK_LINK

const std::vector<link_declaration>& link_declarations()
{
    static const std::vector<link_declaration> links = [] {
        std::vector<link_declaration> declared;
#define ITERLINK_LINK(name) declared.push_back(name::declaration());
#include "links/link_list.h"
#undef ITERLINK_LINK
        check_declarations(declared);
        return declared;
    }();
    return links;
}

const link_declaration& find_link(const std::string& name)
{
    std::vector<std::string> names;
    for (const link_declaration& link : link_declarations()) {
        if (link.type.name == name)
            return link;
        names.push_back(link.type.name);
    }
    refuse("unknown link '{}'; the links are {}", name, fmt::join(names, ", "));
}

const link_declaration& relay_link()
{
    for (const link_declaration& link : link_declarations())
        if (link.relay)
            return link;
    throw std::logic_error("no link declares a two-way relay");
}

const link_declaration& link_with_fitted_frames()
{
    for (const link_declaration& link : link_declarations())
        if (link.fits_frames)
            return link;
    throw std::logic_error("no link fits its frames to a burst");
}

const std::vector<link_type>& link_types()
{
    static const std::vector<link_type> types = [] {
        std::vector<link_type> all;
        for (const link_declaration& link : link_declarations())
            all.push_back(link.type);
        return all;
    }();
    return types;
}

const std::string& default_link_name() { return link_types().front().name; }

const link_type& find_link_type(const std::string& name)
{
    return link_types()[&find_link(name) - link_declarations().data()];
}

link::sptr make_link(const std::string& name, const parameter_values& given)
{
    return make_link(link_choice(for_sweeps, name, given));
}

link::sptr make_link(const link_choice& choice)
{
    const link_choice swept = choice.for_use(for_sweeps);
    const std::vector<parameter> declared = swept.declared();
    parameter_values used = swept.chosen().values();
    for (const auto& [name, need] : swept.chosen().unused(declared))
        used.erase(name);
    return swept.declaration()->sweep_for({ declared, used });
}

} // namespace gr::iterlink
