// SPDX-License-Identifier: GPL-3.0-or-later
// Soft-in soft-out stages on NumPy arrays, and stages and codes that are written in
// Python.
#include "arrays/batched_stage.h"
#include "arrays/shared_object.h"
#include "coding/bit_slices.h"
#include "coding/llr.h"

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/iteration/iteration_loop.h>

#include <algorithm>
#include <utility>

namespace gr::iterlink {
namespace {

template <class T>
void copy_result(const char* name, const py::handle& result, std::span<T> to)
{
    const auto values = array_of<T>::ensure(result);
    if (result.is_none() || !values || std::cmp_not_equal(values.size(), to.size()))
        throw py::value_error(std::string(name) + " must be an array of " +
                              std::to_string(to.size()) + " values");
    std::copy_n(values.data(), to.size(), to.begin());
}

//! Any object with data_size, coded_size, reset() and update(), ours or a user's.
class python_stage final : public siso
{
public:
    //! A user's stage is asked for a coded extrinsic only where it is the `outer` one.
    //! With `lanes`, its arrays are batches of up to so many frames.
    python_stage(const py::object& stage, bool outer, std::size_t lanes = 0)
        : siso(shape_of(stage, outer, lanes)),
          d_stage(shared(stage)),
          d_ours(py::isinstance<siso>(stage) && lanes == 0 ? &stage_of_thread(stage)
                                                           : nullptr),
          d_takes_batches(lanes > 0)
    {
    }

private:
    static stage_shape shape_of(const py::object& stage, bool outer, std::size_t lanes)
    {
        const bool gives_coded =
            py::isinstance<siso>(stage)
                ? stage.cast<siso&>().gives_coded_extrinsic()
                : outer && py::getattr(stage, "gives_coded_extrinsic", py::bool_(true))
                               .cast<bool>();
        return { stage.attr("data_size").cast<std::size_t>(),
                 stage.attr("coded_size").cast<std::size_t>(),
                 std::max<std::size_t>(lanes, 1), gives_coded, false };
    }

    decoding_report report_of(std::size_t /*lane*/) const override
    {
        return d_ours != nullptr ? d_ours->report() : decoding_report{};
    }

    void forget(lane_mask /*fresh*/) override
    {
        const py::gil_scoped_acquire locked;
        if (py::hasattr(*d_stage, "reset"))
            d_stage->attr("reset")();
        if (d_ours != nullptr)
            d_ours = &stage_of_thread(*d_stage);
        d_frames = 0;
    }

    void compute(const soft_io& rows, lane_mask active) override
    {
        if (d_ours != nullptr)
            return d_ours->update(rows);
        // The stage may keep a state for each row, so a batch keeps its size until
        // reset().
        d_frames = std::max<std::size_t>(d_frames, std::bit_width(active));
        const soft_io io = d_transposed.as_frames(rows, d_frames, lanes());
        const py::gil_scoped_acquire locked;
        const auto filled = [&](std::span<const float> prior,
                                std::size_t size) -> py::object {
            std::vector<float> values(prior.begin(), prior.end());
            values.resize(d_frames * size);
            return d_takes_batches ? to_array(values).attr("reshape")(d_frames, size)
                                   : to_array(values);
        };
        const py::object result = d_stage->attr("update")(
            filled(io.data_prior, data_size()), filled(io.coded_prior, coded_size()));
        if (!py::isinstance<py::tuple>(result) || py::len(result) != 2)
            throw py::value_error(
                "a stage's update must return the data and the coded extrinsic");
        if (!io.data_extrinsic.empty())
            copy_result("a stage's data extrinsic", result[py::int_(0)],
                        io.data_extrinsic);
        if (!io.coded_extrinsic.empty())
            copy_result("a stage's coded extrinsic", result[py::int_(1)],
                        io.coded_extrinsic);
        d_transposed.write_back();
    }

    shared_object d_stage;
    siso* d_ours;
    bool d_takes_batches;
    std::size_t d_frames = 0;
    transposed_io d_transposed;
};

class custom_code final : public channel_code
{
public:
    custom_code(int data_bits,
                int coded_bits,
                const py::function& encode,
                const py::function& decoder,
                bool batches)
        : d_data_bits(data_bits),
          d_coded_bits(coded_bits),
          d_encode(shared(encode)),
          d_decoder(shared(decoder)),
          d_takes_batches(batches)
    {
        if (data_bits < 1 || coded_bits < 1)
            throw py::value_error("data_bits and coded_bits must be at least 1");
    }

    int data_bits() const override { return d_data_bits; }
    int coded_bits() const override { return d_coded_bits; }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        const py::gil_scoped_acquire locked;
        const py::object bits = to_array(std::vector(data.begin(), data.end()));
        copy_result(
            "a code's word",
            (*d_encode)(d_takes_batches ? bits.attr("reshape")(-1, d_data_bits) : bits),
            coded);
    }

    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override
    {
        if (!d_takes_batches)
            return channel_code::encode_sliced(data, coded, frames);
        std::vector<std::uint8_t> in(frames * data.size());
        std::vector<std::uint8_t> out(frames * coded.size());
        for (int frame = 0; frame < frames; ++frame)
            take_slice(data, frame, part_of(std::span(in), frame, data.size()));
        encode(in, out);
        std::fill(coded.begin(), coded.end(), 0);
        for (int frame = 0; frame < frames; ++frame)
            put_slice(part_of(std::span(out), frame, coded.size()), frame, coded);
    }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        const py::gil_scoped_acquire locked;
        return std::make_unique<python_stage>(
            (*d_decoder)(), true,
            d_takes_batches ? std::bit_ceil(std::min(frames, most_lanes)) : 0);
    }

    int d_data_bits;
    int d_coded_bits;
    shared_object d_encode;
    shared_object d_decoder;
    bool d_takes_batches;
};

//! LLRs take the vector path. Any other type is moved as it is.
py::object permuted(const interleaver& order, const py::object& given, bool forwards)
{
    const py::array values = py::module_::import("numpy").attr("asarray")(given);
    const auto size = static_cast<py::ssize_t>(order.size());
    const auto shape = batch_shape::of_frames("values", values, size);
    if (values.dtype().kind() != 'f') {
        py::object indices = to_array(order.sources());
        return (shape.is_batch() ? py::object(values) : values.attr("ravel")())
            .attr("take")(forwards ? indices : indices.attr("argsort")(), -1);
    }
    const array_of<float> floats(values);
    auto moved = shape.make<float>({ size });
    for (std::size_t frame = 0; frame < shape.frames(); ++frame) {
        const auto in = shape.part(span_of(floats), frame);
        const auto out = shape.part(writable_span(moved), frame);
        forwards ? order.interleave(in, out) : order.deinterleave(in, out);
    }
    return moved;
}

} // namespace

void bind_stages(py::module_& module)
{
    bind_siso(module);
    py::class_<interleaver>(module, "interleaver")
        .def(py::init([](const std::vector<std::uint32_t>& order) {
                 return interleaver(order);
             }),
             "order"_a)
        .def_static("random", &interleaver::random, "size"_a, "seed"_a = 0)
        .def("__len__", &interleaver::size)
        .def_property_readonly(
            "order", [](const interleaver& self) { return to_array(self.sources()); })
        .def(
            "interleave",
            [](const interleaver& self, const py::object& values) {
                return permuted(self, values, true);
            },
            "values"_a)
        .def(
            "deinterleave",
            [](const interleaver& self, const py::object& values) {
                return permuted(self, values, false);
            },
            "values"_a);

    py::class_<iteration_loop, siso>(module, "iteration_loop")
        .def(py::init([](const py::object& inner, const interleaver& order,
                         const py::object& outer, int passes, bool stop_early) {
                 return std::make_unique<iteration_loop>(
                     std::make_unique<python_stage>(inner, false), order,
                     std::make_unique<python_stage>(outer, true),
                     loop_config{ passes, stop_early });
             }),
             "inner"_a, "order"_a, "outer"_a, "passes"_a, "stop_early"_a = true);

    py::class_<custom_code, channel_code, std::shared_ptr<custom_code>>(module,
                                                                        "custom_code")
        .def(py::init<int, int, const py::function&, const py::function&, bool>(),
             "data_bits"_a, "coded_bits"_a, "encode"_a, "decoder"_a, "batches"_a = false);
}

} // namespace gr::iterlink
