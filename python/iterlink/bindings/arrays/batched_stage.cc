// SPDX-License-Identifier: GPL-3.0-or-later
#include "arrays/batched_stage.h"

#include <map>
#include <thread>

namespace gr::iterlink {
namespace {

//! What a stage keeps for one thread.
struct batch_state {
    stage_maker make{};
    //! For decode() of a batch. It makes its stages when they are first needed.
    std::optional<frames_decoder> batches{};
    siso* stage = nullptr;
    std::shared_ptr<siso> copy{}; //!< owns `stage` for every thread but the first
    //! A stage for each frame, once update() has had a batch.
    std::vector<std::shared_ptr<siso>> stages{};
    //! Of the calls since the last reset.
    std::optional<batch_shape> shape{};
    std::vector<decoding_report> outcomes{};
    std::thread::id user{};
    bool is_busy = false;
};

/*!
 * A stage holds the messages of its frame, so each thread gets a stage of its own. One
 * that cannot make more of itself serves one thread at a time. The GIL guards all of
 * this.
 */
struct stage_threads {
    batch_state fresh{};
    std::map<std::thread::id, std::shared_ptr<batch_state>> states{};
    std::shared_ptr<batch_state> latest{};
};

stage_threads& threads_of(const py::object& stage)
{
    static const py::handle name = PyUnicode_InternFromString("_threads");
    py::object threads = py::getattr(stage, name, py::none());
    if (threads.is_none())
        stage.attr(name) = threads = py::cast(stage_threads());
    return threads.cast<stage_threads&>();
}

//! This thread's state. One that `starts_frame` needs nothing of what another has done.
batch_state& state_of(const py::object& stage, bool starts_frame)
{
    stage_threads& threads = threads_of(stage);
    const std::thread::id thread = std::this_thread::get_id();
    const std::thread::id key = threads.fresh.make ? thread : std::thread::id();
    if (!threads.states.contains(key)) {
        if (!starts_frame && threads.latest && threads.latest->shape)
            throw std::runtime_error("another thread has begun this stage's frame; call "
                                     "reset() first, or make a stage in each thread");
        auto state = std::make_shared<batch_state>(threads.fresh);
        if (!threads.states.empty())
            state->copy = state->make(1);
        state->stage = state->copy ? state->copy.get() : stage.cast<siso*>();
        state->user = thread;
        threads.states[key] = state;
    }
    threads.latest = threads.states[key];
    batch_state& state = *threads.latest;
    if (state.user != thread && (state.is_busy || !starts_frame))
        throw std::runtime_error("another thread is using this stage; make one in each "
                                 "thread, as within the send of a custom_link");
    state.user = thread;
    return state;
}

//! That of this thread's last call, or else of any thread's.
const batch_state& last_state_of(const py::object& stage)
{
    const stage_threads& threads = threads_of(stage);
    const auto own = threads.states.find(std::this_thread::get_id());
    return own != threads.states.end() ? *own->second
           : threads.latest            ? *threads.latest
                                       : state_of(stage, true);
}

//! Lets other threads run, and keeps them off this state.
class working
{
public:
    explicit working(batch_state& state)
        : d_mark(&(state.is_busy = true), [](bool* is_busy) { *is_busy = false; })
    {
    }

private:
    std::unique_ptr<bool, void (*)(bool*)> d_mark; //!< set and cleared under the GIL
    py::gil_scoped_release d_released;
};

//! The a priori values of one call.
class stage_inputs
{
public:
    stage_inputs(const siso& stage,
                 const py::object& data_prior,
                 const py::object& coded_prior)
    {
        if (!data_prior.is_none())
            d_data = llrs_from("data_prior", data_prior);
        // Observations are complex, and a stage takes their parts in turn.
        if (!coded_prior.is_none() && !stage.gives_coded_extrinsic() &&
            !py::isinstance<array_of<float>>(coded_prior) &&
            py::module_::import("numpy").attr("iscomplexobj")(coded_prior).cast<bool>())
            d_coded.emplace(array_of<sample>(coded_prior).attr("view")("float32"));
        else if (!coded_prior.is_none())
            d_coded = llrs_from("coded_prior", coded_prior);

        if (d_coded && is_given(*d_coded))
            shape = batch_shape::of_frames("coded_prior", *d_coded, stage.coded_size());
        if (!d_data || !is_given(*d_data))
            return;
        const auto of_data =
            batch_shape::of_frames("data_prior", *d_data, stage.data_size());
        if (d_coded && is_given(*d_coded))
            shape.require_same("data_prior", of_data);
        shape = of_data;
    }

    std::span<const float> data() const
    {
        return d_data ? span_of(*d_data) : std::span<const float>();
    }
    std::span<const float> coded() const
    {
        return d_coded ? span_of(*d_coded) : std::span<const float>();
    }

    batch_shape shape;

private:
    static bool is_given(const py::array& values)
    {
        return values.size() > 0 || values.ndim() > 1;
    }

    std::optional<array_of<float>> d_data;
    std::optional<array_of<float>> d_coded;
};

void reset(const py::object& self)
{
    batch_state& state = state_of(self, true);
    state.shape.reset();
    state.stages.clear();
    const working alone(state);
    state.stage->reset();
}

//! Throws unless update() can go on from the calls before.
void check_continues(const batch_state& state, const batch_shape& shape)
{
    if (!state.shape || (!shape.is_batch() && !state.shape->is_batch()))
        return;
    if (state.stages.empty() && state.shape->is_batch() && shape.frames() > 0)
        throw py::value_error(
            "this stage has kept nothing of its last batch, so it cannot "
            "go on with it; call reset() first");
    state.shape->require_same("until reset(), the priors", shape);
}

py::tuple update(const py::object& self,
                 const py::object& data_prior,
                 const py::object& coded_prior)
{
    const stage_inputs in(self.cast<siso&>(), data_prior, coded_prior);
    batch_state& state = state_of(self, false);
    siso& stage = *state.stage;
    const batch_shape& shape = in.shape;
    check_continues(state, shape);
    state.shape = shape;
    const bool gives_coded = stage.gives_coded_extrinsic();
    auto data = shape.make<float>({ static_cast<py::ssize_t>(stage.data_size()) });
    auto coded = shape.make<float>(
        { gives_coded ? static_cast<py::ssize_t>(stage.coded_size()) : 0 });
    const std::array out{ writable_span(data), writable_span(coded) };
    state.outcomes.resize(shape.frames());
    {
        const working alone(state);
        while (shape.is_batch() && state.make && state.stages.size() < shape.frames())
            state.stages.push_back(state.make(1));
        for (std::size_t frame = 0; frame < shape.frames(); ++frame) {
            siso& own = state.stages.empty() ? stage : *state.stages[frame];
            if (shape.is_batch() && state.stages.empty())
                own.reset();
            own.update({ shape.part(in.data(), frame), shape.part(in.coded(), frame),
                         shape.part(out[0], frame), shape.part(out[1], frame) });
            state.outcomes[frame] = own.report();
        }
    }
    return py::make_tuple(data, gives_coded ? py::object(coded) : py::none());
}

py::array_t<float> decode(const py::object& self,
                          const py::object& coded_prior,
                          const py::object& data_prior)
{
    batch_state& state = state_of(self, true);
    siso& stage = *state.stage;
    const stage_inputs in(stage, data_prior, coded_prior);
    const batch_shape& shape = in.shape;
    state.stages.clear();
    state.shape = shape;
    auto posteriors = shape.make<float>({ static_cast<py::ssize_t>(stage.data_size()) });
    const std::span<float> out = writable_span(posteriors);
    {
        const working alone(state);
        const bool side_by_side = shape.is_batch() && state.batches && in.data().empty();
        state.outcomes.resize(shape.frames());
        stage.reset();
        if (side_by_side)
            state.outcomes = state.batches->decode(in.coded(), out, shape.frames());
        for (std::size_t frame = 0; !side_by_side && frame < shape.frames(); ++frame) {
            stage.reset();
            stage.update({ .data_prior = shape.part(in.data(), frame),
                           .coded_prior = shape.part(in.coded(), frame),
                           .data_posterior = shape.part(out, frame) });
            state.outcomes[frame] = stage.report();
        }
    }
    return posteriors;
}

//! A property that is an array after a batch, or None if `read` gives nothing.
template <class Value, class Read>
auto for_each_frame(const Read& read)
{
    return [read](const py::object& self) -> py::object {
        const batch_state& state = last_state_of(self);
        if (!state.shape || !state.shape->is_batch())
            return py::cast(read(state.stage->report()));
        auto values = state.shape->make<Value>({});
        for (std::size_t frame = 0; frame < state.outcomes.size(); ++frame) {
            const std::optional<Value> value = read(state.outcomes[frame]);
            if (!value)
                return py::none();
            values.mutable_data()[frame] = *value;
        }
        return values;
    };
}

} // namespace

siso& stage_of_thread(const py::object& stage) { return *state_of(stage, true).stage; }

py::object make_stage(const stage_maker& make, int coded_bits)
{
    py::object stage = py::cast(make(1));
    threads_of(stage).fresh = { make, frames_decoder(make, coded_bits) };
    return stage;
}

void bind_siso(py::module_& module)
{
    const py::class_<stage_threads> unused(module, "_stage_threads");
    py::class_<siso>(module, "siso", py::dynamic_attr())
        .def_property_readonly("data_size", &siso::data_size)
        .def_property_readonly("coded_size", &siso::coded_size)
        .def_property_readonly("iterations_used",
                               for_each_frame<double>([](const decoding_report& of) {
                                   return of.iterations;
                               }))
        .def_property_readonly("parity_valid",
                               for_each_frame<bool>([](const decoding_report& of) {
                                   return of.parity_valid;
                               }))
        .def_property_readonly(
            "crc_valid",
            for_each_frame<bool>([](const decoding_report& of) { return of.crc_valid; }))
        .def_property_readonly(
            "passes_used", for_each_frame<int>([](const decoding_report& of) {
                return of.passes > 0 ? of.passes
                                     : static_cast<int>(std::lround(of.iterations));
            }))
        .def("reset", &reset)
        .def("update", &update, "data_prior"_a = py::none(), "coded_prior"_a = py::none())
        .def("decode", &decode, "coded_prior"_a, "data_prior"_a = py::none());
}

} // namespace gr::iterlink
