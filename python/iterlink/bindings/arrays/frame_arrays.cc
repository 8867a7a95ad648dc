// SPDX-License-Identifier: GPL-3.0-or-later
#include "arrays/frame_arrays.h"

#include <algorithm>
#include <utility>

namespace gr::iterlink {
namespace {

py::array numbers_from(const char* name,
                       const py::object& given,
                       const char* kinds,
                       const char* wanted)
{
    py::array values = py::module_::import("numpy").attr("asarray")(given);
    if (std::string_view(kinds).find(values.dtype().kind()) == std::string_view::npos)
        throw py::value_error(py::str("{} must be {}, but its type is {}")
                                  .format(name, wanted, values.dtype()));
    return values;
}

} // namespace

batch_shape
batch_shape::of_frames(const char* name, const py::array& values, std::size_t size)
{
    if (values.ndim() > 1 && std::cmp_equal(values.shape(values.ndim() - 1), size))
        return { values, 1 };
    if (!std::cmp_equal(values.size(), size))
        throw py::value_error(
            py::str("{} must hold {} values in its last dimension, but its shape is {}")
                .format(name, size, py::list(values.attr("shape"))));
    return {};
}

void batch_shape::require_same(const char* name, const batch_shape& other) const
{
    if (other != *this)
        throw py::value_error(py::str("{} must have the leading dimensions {}, not {}")
                                  .format(name, d_leading, other.d_leading));
}

array_of<std::uint8_t> bits_from(const char* name, const py::object& given)
{
    const py::array values = numbers_from(name, given, "biuf", "bits");
    const auto check = [&](const auto& numbers) {
        const auto all = span_of(numbers);
        const auto is_no_bit = [](auto value) { return (value != 0) & (value != 1); };
        if (std::count_if(all.begin(), all.end(), is_no_bit) > 0)
            throw py::value_error(
                py::str("{} may hold only zeros and ones, not {:g}")
                    .format(name, *std::find_if(all.begin(), all.end(), is_no_bit)));
    };
    if (py::isinstance<py::array_t<std::uint8_t>>(values))
        check(array_of<std::uint8_t>(values));
    else
        check(array_of<double>(values));
    return { values };
}

array_of<float> llrs_from(const char* name, const py::object& given)
{
    // A short word takes no longer to decode than NumPy would to convert it.
    if (py::isinstance<array_of<float>>(given))
        return py::reinterpret_borrow<array_of<float>>(given);
    return { numbers_from(name, given, "biuf", "real numbers") };
}

} // namespace gr::iterlink
