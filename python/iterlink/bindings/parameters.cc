// SPDX-License-Identifier: GPL-3.0-or-later
// Between Python's values and the text of a link's parameters.
#include "bindings.h"

#include <gnuradio/iterlink/channel/multipath.h>

namespace gr::iterlink {
namespace {

py::object text_of(const py::handle& value)
{
    if (py::isinstance<constellation>(value) || py::hasattr(value, "pre_diff_code"))
        return py::str(constellation_from(value).text());
    if (py::isinstance<multipath_profile>(value))
        return py::str(value.cast<const multipath_profile&>().text());
    if (py::hasattr(value, "tolist"))
        return text_of(value.attr("tolist")());
    if (py::isinstance<py::bool_>(value))
        return py::str(value).attr("lower")();
    if (!py::isinstance<py::list>(value) && !py::isinstance<py::tuple>(value))
        return py::str(value);
    py::list items;
    for (const py::handle item : value)
        items.append(text_of(item));
    return py::str(",").attr("join")(items);
}

} // namespace

parameter_values typed_out(const py::dict& given)
{
    parameter_values values;
    for (const auto& [name, value] : given) {
        // A command line can hold bytes that are no text at all.
        const auto printable = [](const py::handle& any) {
            return any.attr("encode")("utf-8", "backslashreplace").cast<std::string>();
        };
        const bool lists_points = printable(name) == "modulation" &&
                                  !py::isinstance<py::str>(value) &&
                                  py::isinstance<py::sequence>(value);
        values[printable(name)] =
            lists_points ? constellation_from(value).text() : printable(text_of(value));
    }
    return values;
}

py::object python_value(const parameter& declared, const std::string& text)
{
    switch (declared.type) {
    case parameter::kind::integer:
        return py::int_(py::float_(py::str(text)));
    case parameter::kind::real:
        return py::float_(py::str(text));
    case parameter::kind::boolean:
        return py::bool_(text == "true");
    case parameter::kind::choice:
    case parameter::kind::text:
        break;
    }
    return py::str(text);
}

py::dict python_values(const std::vector<parameter>& declared, const settings& chosen)
{
    py::dict values;
    for (const parameter& each : declared)
        values[py::str(each.name)] = python_value(each, chosen.text(each.name));
    return values;
}

} // namespace gr::iterlink
