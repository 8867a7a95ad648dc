// SPDX-License-Identifier: GPL-3.0-or-later
// One kind of link in place of another.
#pragma once

#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/links/vlc_link.h>
#include <gnuradio/iterlink/radio/air_link.h>
#include <gnuradio/iterlink/radio/two_way_link.h>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::iterlink {

//! The class `link` of Python.
struct swept_link {
    static constexpr const link_use& use = for_sweeps;

    explicit swept_link(const link_choice& link);
    swept_link(link_choice link, link::sptr ideal, pybind11::dict values)
        : choice(std::move(link)),
          built(std::move(ideal)),
          parameters(std::move(values))
    {
    }

    link_choice choice;
    link::sptr built;
    pybind11::dict parameters;
    parameter_values files{}; //!< a digest of each that it was built from
};

//! From a name, or from a link of any kind. Throws a TypeError for anything else.
link_choice choice_from(const pybind11::handle& given, const link_use& use);

//! Wherever a function takes one kind of link, it takes the others and a name too.
template <class Link>
class link_caster : public pybind11::detail::type_caster_base<Link>
{
public:
    bool load(pybind11::handle given, bool converts)
    {
        if (pybind11::detail::type_caster_base<Link>::load(given, false))
            return true;
        if (!converts)
            return false;
        d_converted = std::make_shared<Link>(choice_from(given, Link::use));
        this->value = d_converted.get();
        return true;
    }

private:
    std::shared_ptr<Link> d_converted;
};

} // namespace gr::iterlink

namespace pybind11::detail {

#define ITERLINK_CAST_AS_LINK(Link)                                                      \
    template <>                                                                          \
    class type_caster<gr::iterlink::Link>                                                \
        : public gr::iterlink::link_caster<gr::iterlink::Link>                           \
    {                                                                                    \
    };
ITERLINK_CAST_AS_LINK(swept_link)
ITERLINK_CAST_AS_LINK(transfer_link)
ITERLINK_CAST_AS_LINK(air_link)
ITERLINK_CAST_AS_LINK(two_way_link)
ITERLINK_CAST_AS_LINK(vlc_link)
#undef ITERLINK_CAST_AS_LINK

//! One link will do for a list of them.
template <>
struct type_caster<std::vector<gr::iterlink::air_link>>
    : list_caster<std::vector<gr::iterlink::air_link>, gr::iterlink::air_link> {
    bool load(handle given, bool converts)
    {
        const bool is_list = isinstance<list>(given) || isinstance<tuple>(given);
        return list_caster::load(is_list ? given : pybind11::make_tuple(given), converts);
    }
};

} // namespace pybind11::detail
