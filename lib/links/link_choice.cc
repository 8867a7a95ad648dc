// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/links/link_choice.h>

#include "links/composed_link.h"
#include "transport/packet_parameters.h"
#include "util/checks.h"

namespace gr::iterlink {
namespace {

bool declares(const std::vector<parameter>& declared, const std::string& name)
{
    return std::any_of(declared.begin(), declared.end(),
                       [&](const parameter& each) { return each.name == name; });
}

} // namespace

const link_use for_sweeps{ "link", "a sweep", [](const link_declaration& link) {
                              return link.type.parameters;
                          } };

link_choice::link_choice(const link_use& use,
                         const link_declaration& link,
                         parameter_values given)
    : d_use(&use),
      d_link(link.shared()),
      d_given(std::move(given)),
      d_chosen(declared(), d_given)
{
}

link_choice::link_choice(const link_use& use,
                         const std::string& name,
                         const parameter_values& given)
    : link_choice(link_choice(use, find_link(name), given).obeyed())
{
}

link_choice link_choice::composed(const std::string& name,
                                  const modem& parts,
                                  const parameter_values& defaults)
{
    return { for_sweeps, *compose_link(name, parts, defaults), {} };
}

link_choice link_choice::obeyed() &&
{
    settings::obeyed(declared(), d_given);
    return std::move(*this);
}

const std::string& link_choice::name() const { return d_link->type.name; }

bool link_choice::is_composed() const { return d_link->composed.has_value(); }

link_choice link_choice::for_use(const link_use& use, const parameter_values& more) const
{
    if (&use == d_use && more.empty())
        return *this;
    const std::vector<parameter> theirs = use.parameters_of(*d_link);
    for (const auto& [name, value] : d_given)
        if (!declares(theirs, name))
            refuse("{} needs an iterlink.{}, which has no parameter {}; this {} sets it",
                   use.purpose, use.kind, name, d_use->kind);

    // Each use cuts a file into packets in its own way, unless the user has said how.
    parameter_values wanted = more;
    for (const auto& [name, value] : d_chosen.values())
        if (declares(theirs, name) &&
            (d_given.contains(name) || !declares(packet_parameters(), name)))
            wanted.emplace(name, value);
    // What applies to neither use is left out, and what was given must apply to the new
    // one.
    const parameter_values idle_here = d_chosen.unused(declared());
    for (const auto& [name, need] : settings(theirs, wanted).unused(theirs))
        if (!more.contains(name) && (!d_given.contains(name) || idle_here.contains(name)))
            wanted.erase(name);

    parameter_values given = wanted;
    std::erase_if(given, [&](const auto& each) {
        return !d_given.contains(each.first) && !more.contains(each.first);
    });
    // The uses' defaults differ for some links.
    const settings plain(theirs, given);
    const bool suffices =
        std::all_of(wanted.begin(), wanted.end(), [&](const auto& each) {
            return more.contains(each.first) || plain.text(each.first) == each.second;
        });
    return link_choice(use, *d_link, suffices ? given : wanted).obeyed();
}

} // namespace gr::iterlink
