// SPDX-License-Identifier: GPL-3.0-or-later
// The BCJR kernel's working memory for one block of a frame, and the copying of soft
// values between it and the frame.
#if defined(ITERLINK_BCJR_WORKSPACE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_WORKSPACE_INL
#undef ITERLINK_BCJR_WORKSPACE_INL
#else
#define ITERLINK_BCJR_WORKSPACE_INL
#endif

#include "simd/bcjr/bcjr_layout.h"
#include "simd/bcjr/bcjr_task.h"
#include "simd/bcjr/bcjr_transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

struct soft_spans {
    std::span<const float> data_prior;
    std::span<const float> coded_prior;
    std::span<const float> data_extrinsic;
    std::span<const float> coded_extrinsic;
};

//! A row holds the metrics of all states at one step. Every row has a readable vector on
//! either side, as shifting it by a lane requires.
template <class Metric>
struct window_arrays {
    Metric* data = nullptr;   //!< for each step: a priori values, then extrinsic ones
    Metric* coded = nullptr;  //!< the same for the coded side
    Metric* alpha = nullptr;  //!< a row before each step, and one after the last
    Metric* beta = nullptr;   //!< a row before each stretch, and one after the last
    Metric* pair = nullptr;   //!< two rows for a recursion whose metrics are not kept
    Metric* fresh = nullptr;  //!< a row that is about to be compared or shifted
    Metric* ending = nullptr; //!< the row of beta at the step where the block ends
    Metric* gamma = nullptr;  //!< for each step: the branch metric of each label
    bool has_data_prior = false;
    bool wants_coded = false;
    //! The parts of the frame that will be needed next, and are worth prefetching. They
    //! are the next block's a priori values and this block's extrinsic ones.
    soft_spans upcoming{};
};

template <class Section>
class bcjr_workspace
{
public:
    using metric = typename Section::metric;
    using lane = typename Section::ring::lane;
    using index = std::ptrdiff_t;
    static constexpr index lanes = hn::MaxLanes(typename Section::ring::tag());

    //! The memory that one step takes in one lane.
    static index step_bytes(const section_table& table)
    {
        const Section section(table);
        return (table.states + table.labels.size() + section.data_values() +
                section.coded_values()) *
               sizeof(lane);
    }

    //! Lays out windows of `window` steps in `scratch`, and `extra` metrics of one lane.
    bcjr_workspace(const section_table& table,
                   const bcjr_task& task,
                   index window,
                   index extra,
                   buffer<std::byte>& scratch)
        : d_task(task),
          d_window(window),
          d_data_values(static_cast<index>(Section(table).data_values())),
          d_coded_values(static_cast<index>(Section(table).coded_values())),
          d_arrays{ .has_data_prior = !task.data_prior.empty(),
                    .wants_coded = !task.coded_extrinsic.empty() }
    {
        std::size_t bytes = 0;
        for_each_array(table, extra, [&](auto*& array, index count) {
            bytes += whole_lines(count * sizeof(*array));
        });
        scratch.resize(std::max(scratch.size(), bytes));
        std::byte* unused = scratch.data();
        for_each_array(table, extra, [&]<class T>(T*& array, index count) {
            array = reinterpret_cast<T*>(unused);
            unused += whole_lines(count * sizeof(T));
        });
    }

    const window_arrays<metric>& arrays() const { return d_arrays; }
    lane* extra() const { return d_extra; }

    //! Makes `steps` steps of the frame, from step `first`, the current block.
    void select(index first, index steps)
    {
        d_first = first;
        d_steps = steps;
        if (steps < static_cast<index>(d_task.steps))
            d_arrays.upcoming = { part(d_task.data_prior, d_data_values, first + steps),
                                  part(d_task.coded_prior, d_coded_values, first + steps),
                                  part(d_task.data_extrinsic, d_data_values, first),
                                  part(d_task.coded_extrinsic, d_coded_values, first) };
    }

    //! Reads the steps [begin, end) of every window. They must be at least a stretch.
    void read_priors(index begin, index end) const
    {
        if (d_arrays.has_data_prior)
            read(d_task.data_prior, d_data_values, begin, end, d_arrays.data);
        read(d_task.coded_prior, d_coded_values, begin, end, d_arrays.coded);
    }

    void write_extrinsics() const
    {
        write(d_arrays.data, d_data_values, d_task.data_extrinsic);
        write(d_arrays.coded, d_coded_values, d_task.coded_extrinsic);
    }

private:
    using transposer = window_transposer<typename Section::format>;
    static constexpr std::size_t cache_line = 64; //!< in bytes

    static std::size_t whole_lines(std::size_t bytes)
    {
        return (bytes + cache_line - 1) / cache_line * cache_line;
    }

    //! Calls `visit` with each array's pointer and length, in their order in memory.
    template <class Visit>
    void for_each_array(const section_table& table, index extra, const Visit& visit)
    {
        const auto states = static_cast<index>(table.states);
        visit(d_arrays.data, d_window * d_data_values);
        visit(d_arrays.coded, d_window * d_coded_values);
        visit(d_arrays.alpha, (d_window + 1) * states);
        visit(d_arrays.beta, (d_window / bcjr_stretch + 1) * states);
        visit(d_arrays.pair, 2 * states);
        visit(d_arrays.fresh, states);
        visit(d_arrays.ending, states);
        visit(d_arrays.gamma, d_window * std::ssize(table.labels));
        visit(d_spare, 2 * d_window * std::max(d_data_values, d_coded_values));
        visit(d_extra, extra);
    }

    //! A block's part, from step `first`, of an array that has `width` values a step.
    template <class Float>
    std::span<Float> part(std::span<Float> values, index width, index first) const
    {
        const index begin = std::min(first * width, std::ssize(values));
        return values.subspan(begin,
                              std::min(d_steps * width, std::ssize(values) - begin));
    }

    void read(std::span<const float> values,
              index width,
              index begin,
              index end,
              metric* to) const
    {
        transposer(d_window * width, d_spare)
            .read(part(values, width, d_first), begin * width, end * width, to);
    }

    void write(const metric* from, index width, std::span<float> values) const
    {
        transposer(d_window * width, d_spare).write(from, part(values, width, d_first));
    }

    const bcjr_task& d_task;
    index d_window;
    index d_data_values; //!< soft values a step
    index d_coded_values;
    window_arrays<metric> d_arrays;
    float* d_spare = nullptr; //!< for the transposer
    lane* d_extra = nullptr;
    index d_first = 0;
    index d_steps = 0;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
