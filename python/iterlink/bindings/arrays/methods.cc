// SPDX-License-Identifier: GPL-3.0-or-later
// Encoders, modulators, channels and detectors on NumPy arrays.
#include "arrays/batched_stage.h"

#include "iteration/frame_transmitter.h"

#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>

#include <algorithm>
#include <random>

namespace gr::iterlink {
namespace {

//! The size of a dimension, counted from the last. A scalar has one value.
int size_from_end(const py::array& values, py::ssize_t dimension)
{
    return values.ndim() < dimension
               ? 1
               : static_cast<int>(std::min<py::ssize_t>(
                     values.shape(values.ndim() - dimension), INT_MAX));
}

batch_shape batch_of_samples(const py::array& samples)
{
    if (samples.ndim() < 2 || size_from_end(samples, 2) == 0)
        throw py::value_error(
            "samples must have the shape [antennas, slots], or a batch of that");
    return { samples, 2 };
}

template <class Sample>
std::vector<std::span<Sample>> rows_of(std::span<Sample> frame, std::size_t antennas)
{
    const std::size_t slots = frame.size() / antennas;
    std::vector<std::span<Sample>> rows(antennas);
    for (std::size_t antenna = 0; antenna < antennas; ++antenna)
        rows[antenna] = frame.subspan(antenna * slots, slots);
    return rows;
}

template <class Code>
py::array_t<std::uint8_t> encode(const Code& code, const py::object& given)
{
    const auto data = bits_from("data", given);
    auto coded = batch_shape::of_frames("data", data, code.data_bits())
                     .template make<std::uint8_t>({ code.coded_bits() });
    encode_frames(code, span_of(data), writable_span(coded));
    return coded;
}

//! Adds to a class that is bound elsewhere.
template <class T>
py::class_<T> reopened()
{
    return py::reinterpret_borrow<py::class_<T>>(py::type::of<T>());
}

py::array_t<sample> map_bits(const constellation& points, const py::object& given)
{
    const auto bits = bits_from("bits", given);
    const batch_shape shape(bits, 1);
    auto symbols = shape.make<sample>({ points.symbols_for(size_from_end(bits, 1)) });
    for (std::size_t frame = 0; frame < shape.frames(); ++frame)
        points.map(shape.part(span_of(bits), frame),
                   shape.part(writable_span(symbols), frame));
    return symbols;
}

py::array_t<sample> spread(const space_time_code& signal, const py::object& given)
{
    const auto bits = bits_from("bits", given);
    const batch_shape shape(bits, 1);
    const int count = size_from_end(bits, 1);
    auto sent = shape.make<sample>({ signal.tx_antennas(), signal.slots_for(count) });
    std::vector<sample> symbols(signal.points().symbols_for(count));
    for (std::size_t frame = 0; frame < shape.frames(); ++frame) {
        signal.points().map(shape.part(span_of(bits), frame), symbols);
        differential_alamouti::encoder memory;
        signal.encode(
            symbols,
            rows_of(shape.part(writable_span(sent), frame), signal.tx_antennas()),
            memory);
    }
    return sent;
}

py::array_t<sample> detect(const space_time_code& signal,
                           const array_of<sample>& received,
                           const std::optional<array_of<sample>>& gains,
                           std::optional<double> snr_db)
{
    const batch_shape shape = batch_of_samples(received);
    if (signal.coherent() && !(gains && snr_db))
        throw py::value_error("a coherent detector needs gains and snr_db");
    if (signal.coherent() && shape.is_batch())
        shape.require_same("gains", { gains.value(), 3 });
    const detector::sptr detection = make_detector(signal);
    auto observations = shape.make<sample>(
        { detection->observations_for(signal.bits_in(size_from_end(received, 1))) });
    const bool is_told = signal.coherent() && gains && snr_db;
    for (std::size_t frame = 0; frame < shape.frames(); ++frame)
        detection->observe(
            rows_of(shape.part(span_of(received), frame), size_from_end(received, 2)),
            is_told ? shape.part(span_of(*gains), frame) : std::span<const sample>(),
            is_told ? noise_variance(*snr_db) : 0,
            shape.part(writable_span(observations), frame));
    return observations;
}

py::array_t<sample> detect_superposed(const superposed_signal& signal,
                                      const array_of<sample>& received,
                                      const array_of<sample>& gains,
                                      double snr_db)
{
    // One frame may come with the antenna's dimension, as fading_config.apply() gives it.
    const bool is_one_frame =
        gains.ndim() < 3 ||
        (gains.ndim() == 3 && gains.shape(1) == 1 && gains.shape(0) == received.size());
    const bool has_antenna = gains.ndim() == received.ndim() + 1 && received.ndim() > 2 &&
                             size_from_end(received, 2) == 1 &&
                             size_from_end(gains, 2) == 1;
    const batch_shape shape =
        is_one_frame ? batch_shape() : batch_shape(received, has_antenna ? 2 : 1);
    if (shape.is_batch())
        shape.require_same("gains", { gains, has_antenna ? 3 : 2 });
    auto observations = shape.make<sample>(
        { py::ssize_t{ superposed_signal::observations_per_slot } *
          (shape.is_batch() ? size_from_end(received, 1) : received.size()) });
    for (std::size_t frame = 0; frame < shape.frames(); ++frame)
        signal.observe(std::array{ shape.part(span_of(received), frame) },
                       shape.part(span_of(gains), frame), noise_variance(snr_db),
                       shape.part(writable_span(observations), frame));
    return observations;
}

py::tuple pass(const fading_config& config,
               const array_of<sample>& transmitted,
               double snr_db,
               std::optional<std::uint64_t> seed)
{
    const batch_shape shape = batch_of_samples(transmitted);
    const int slots = size_from_end(transmitted, 1);
    auto received = shape.make<sample>({ config.rx_antennas, slots });
    auto gains = shape.make<sample>({ slots, config.rx_antennas, config.tx_antennas });
    std::random_device entropy;
    std::uint64_t own_seed = seed ? *seed : std::uint64_t{ entropy() } << 32 | entropy();
    std::mt19937_64 later_seeds(own_seed);
    for (std::size_t frame = 0; frame < shape.frames();
         ++frame, own_seed = later_seeds()) {
        const auto rows =
            rows_of(shape.part(writable_span(received), frame), config.rx_antennas);
        fading_channel(config, own_seed)
            .apply(rows_of(shape.part(span_of(transmitted), frame),
                           size_from_end(transmitted, 2)),
                   rows, shape.part(writable_span(gains), frame));
        for (std::size_t antenna = 0; antenna < rows.size(); ++antenna)
            gaussian_noise(own_seed, antenna).add(rows[antenna], noise_variance(snr_db));
    }
    return py::make_tuple(received, gains);
}

py::object demapper_of(const detector::sptr& detection, int bits)
{
    return make_stage([=](std::size_t /*frames*/) { return detection->make_stage(bits); },
                      bits);
}

py::object decoder_of(const std::shared_ptr<channel_code>& code)
{
    return make_stage([=](std::size_t frames) { return code->make_decoder(frames); },
                      code->coded_bits());
}

// Only the stage of one frame is ever resumed.
py::object receiver_of(const std::shared_ptr<frame_code>& code,
                       const space_time_code& signal,
                       int passes,
                       bool stop_early)
{
    const auto make = [=, detection = make_detector(signal)](std::size_t frames) {
        return code->make_receiver(
            *detection,
            { .passes = passes, .stop_early = stop_early, .data_only = frames > 1 },
            frames);
    };
    return make_stage(make, code->coded_bits());
}

} // namespace

void bind_array_methods(py::module_& module)
{
    reopened<channel_code>()
        .def("encode", &encode<channel_code>, "data"_a)
        .def("decoder", &decoder_of);
    reopened<frame_code>()
        .def("encode", &encode<frame_code>, "data"_a)
        .def("receiver", &receiver_of, "signal"_a, "passes"_a = 1, "stop_early"_a = true);
    reopened<constellation>().def("map", &map_bits, "bits"_a);
    reopened<space_time_code>()
        .def("modulate", &spread, "bits"_a)
        .def("detect", &detect, "received"_a, "gains"_a = py::none(),
             "snr_db"_a = py::none())
        .def(
            "demapper",
            [](const space_time_code& signal, int bits) {
                return demapper_of(make_detector(signal), bits);
            },
            "bits"_a);
    reopened<fading_config>().def("apply", &pass, "transmitted"_a, "snr_db"_a,
                                  "seed"_a = py::none());

    py::class_<superposed_signal>(module, "superposed_signal")
        .def(py::init<constellation>(), "points"_a)
        .def("detect", &detect_superposed, "received"_a, "gains"_a, "snr_db"_a)
        .def(
            "demapper",
            [](const superposed_signal& signal, int bits) {
                return demapper_of(std::make_shared<superposed_signal>(signal), bits);
            },
            "bits"_a);
}

} // namespace gr::iterlink
