// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/simulation/link.h>

#include "util/checks.h"
#include "links/bicm.h"
#include "links/lt_dstbc.h"
#include "links/pnc.h"
#include "links/qostbc.h"
#include "links/sp_mlc.h"
#include "links/vlc_cm.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace gr::iterlink {

const std::vector<link_type>& link_types()
{
    static const std::vector<link_type> types{ lt_dstbc::type(), bicm::type(),
                                               qostbc::type(),   sp_mlc::type(),
                                               vlc_cm::type(),   pnc::type() };
    return types;
}

const link_type& find_link_type(const std::string& name)
{
    std::vector<std::string> names;
    for (const link_type& type : link_types()) {
        if (type.name == name)
            return type;
        names.push_back(type.name);
    }
    refuse("unknown link '{}'; the links are {}", name, fmt::join(names, ", "));
}

link::sptr make_link(const std::string& name, const parameter_values& given)
{
    const link_type& type = find_link_type(name);
    return type.make(settings(type.parameters, given));
}

} // namespace gr::iterlink
