// SPDX-License-Identifier: GPL-3.0-or-later
// A user's detector and channel, as Python functions on whole batches.
#include "arrays/frame_arrays.h"
#include "arrays/shared_object.h"
#include "util/checks.h"

#include <fmt/ranges.h>

namespace gr::iterlink {
namespace {

template <class... Sizes>
array_shape shape_of(Sizes... sizes)
{
    return { static_cast<py::ssize_t>(sizes)... };
}

//! Values in another order would give wrong figures, so the shape must be exact.
template <class T>
void take_result(const char* name,
                 const char* axes,
                 const py::object& result,
                 const array_shape& wanted,
                 std::span<T> to)
{
    const py::module_ numpy = py::module_::import("numpy");
    const py::array given = numpy.attr("asarray")(result);
    const array_shape shape(given.shape(), given.shape() + given.ndim());
    if (shape != wanted)
        refuse("{} must be [{}], which is [{}], and not [{}]", name, axes,
               fmt::join(wanted, ", "), fmt::join(shape, ", "));
    if (std::is_same_v<T, float> && given.dtype().kind() == 'c')
        refuse("{} must be real", name);
    const array_of<T> values(given);
    if (numpy.attr("isnan")(values).attr("any")().template cast<bool>())
        refuse("{} must not be NaN", name);
    std::copy_n(values.data(), to.size(), to.begin());
}

} // namespace

detection_rule detection_rule_from(const py::function& detect)
{
    return [detect = shared(detect)](const detector_io& io) {
        const py::gil_scoped_acquire locked;
        const array_shape of_bits = shape_of(io.frames, io.prior.size() / io.frames);
        const py::object extrinsic = (*detect)(
            py::array_t<sample>(shape_of(io.frames, io.slots, io.rx_antennas),
                                io.received.data())
                .attr("swapaxes")(1, 2),
            py::array_t<sample>(
                shape_of(io.frames, io.slots, io.rx_antennas, io.tx_antennas),
                io.gains.data()),
            py::array_t<float>(shape_of(io.frames, io.slots), io.noise_variances.data()),
            py::array_t<float>(of_bits, io.prior.data()));
        take_result("the detector's LLRs", "frames, coded bits", extrinsic, of_bits,
                    io.extrinsic);
    };
}

custom_channel custom_channel_from(const py::function& apply)
{
    return [apply = shared(apply)](const channel_io& io) {
        const py::gil_scoped_acquire locked;
        const std::size_t frames = io.seeds.size();
        const py::object generator =
            py::module_::import("numpy.random").attr("default_rng");
        py::list randoms;
        for (const std::uint64_t seed : io.seeds)
            randoms.append(generator(seed));
        const py::object result =
            (*apply)(py::array_t<sample>(shape_of(frames, io.tx_antennas, io.slots),
                                         io.sent.data()),
                     io.noise_variance, randoms);
        if (!py::isinstance<py::tuple>(result) || py::len(result) != 2)
            refuse("a channel must return the received symbols and the coefficients");
        take_result("the channel's symbols", "frames, rx_antennas, slots",
                    result[py::int_(0)], shape_of(frames, io.rx_antennas, io.slots),
                    io.received);
        take_result("the channel's coefficients",
                    "frames, slots, rx_antennas, tx_antennas", result[py::int_(1)],
                    shape_of(frames, io.slots, io.rx_antennas, io.tx_antennas), io.gains);
    };
}

} // namespace gr::iterlink
