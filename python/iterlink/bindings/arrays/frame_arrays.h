// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

#include <functional>
#include <numeric>

//! NumPy arrays that hold a frame in their last dimensions, and a batch in any others.
namespace gr::iterlink {

using array_shape = std::vector<py::ssize_t>;

class batch_shape
{
public:
    //! One frame, without leading dimensions.
    batch_shape() = default;

    //! What lies before the last `frame_dimensions`.
    batch_shape(const py::array& values, py::ssize_t frame_dimensions)
        : d_leading(values.shape(),
                    values.shape() +
                        std::max<py::ssize_t>(0, values.ndim() - frame_dimensions))
    {
    }

    //! For frames of a known size. The values of just one frame may have any shape.
    static batch_shape
    of_frames(const char* name, const py::array& values, std::size_t size);

    bool is_batch() const { return !d_leading.empty(); }
    std::size_t frames() const
    {
        return std::reduce(d_leading.begin(), d_leading.end(), py::ssize_t{ 1 },
                           std::multiplies());
    }
    bool operator==(const batch_shape&) const = default;

    //! Throws unless the other array holds the same batch.
    void require_same(const char* name, const batch_shape& other) const;

    //! A new array for this batch, whose frames have these dimensions.
    template <class T>
    py::array_t<T> make(const array_shape& frame) const
    {
        array_shape all = d_leading;
        all.insert(all.end(), frame.begin(), frame.end());
        return py::array_t<T>(all);
    }

    template <class Values>
    auto part(Values all, std::size_t frame) const
    {
        const std::size_t size = all.size() / frames();
        return all.subspan(frame * size, size);
    }

private:
    array_shape d_leading;
};

template <class T>
std::span<T> writable_span(py::array_t<T>& values)
{
    return { values.mutable_data(), static_cast<std::size_t>(values.size()) };
}

//! It refuses anything but zeros and ones.
array_of<std::uint8_t> bits_from(const char* name, const py::object& given);
//! It refuses complex numbers, whose imaginary parts a cast would drop.
array_of<float> llrs_from(const char* name, const py::object& given);

} // namespace gr::iterlink
