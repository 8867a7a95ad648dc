// SPDX-License-Identifier: GPL-3.0-or-later
// BCJR over one frame. The frame is cut into one segment a lane, and the lanes go through
// their segments together, a window at a time, so that the metrics stay in the cache.
// A recursion that starts inside the frame first runs through `warm_up` steps, in which
// it forgets its unknown start.
#if defined(ITERLINK_BCJR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_INL
#undef ITERLINK_BCJR_INL
#else
#define ITERLINK_BCJR_INL
#endif

#include "simd/decoding/bcjr_labels-inl.h"
#include "simd/flush_denormals.h"
#include "simd/transpose-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

template <class Section>
class bcjr_frame
{
public:
    static void
    decode(const section_table& table, const bcjr_task& task, buffer<std::byte>& scratch)
    {
        [[maybe_unused]] const flush_denormals flushing;
        bcjr_frame frame(table, task, scratch);
        frame.start_forward();
        for (index first = 0; first < frame.d_segment; first += frame.d_window)
            frame.decode_window(first, std::min(frame.d_window, frame.d_segment - first));
    }

private:
    using Ring = typename Section::ring;
    using Shape = typename Section::shape_type;
    using metric = typename Ring::metric;
    using lane = typename Ring::lane;
    using index = std::ptrdiff_t;
    static constexpr index lanes = hn::MaxLanes(typename Ring::tag());

    //! To whole tiles, whole periods of rescaling, and pairs of steps.
    static index round_up(std::size_t steps)
    {
        constexpr std::size_t unit =
            std::max({ float_lanes, Ring::steps_between_rescaling, std::size_t{ 2 } });
        return static_cast<index>((steps + unit - 1) / unit * unit);
    }

    static index segment_length(std::size_t steps)
    {
        const index length = round_up((steps + lanes - 1) / lanes);
        // Rows a large power of two apart would all share one cache set.
        return length % 128 == 0 ? length + 16 : length;
    }

    //! Long enough to repay the warm-up, and short enough for the second-level cache.
    static index window_length(std::size_t states, index warm_up)
    {
        constexpr std::size_t cache_bytes = std::size_t{ 384 } << 10;
        // A trellis this small waits for memory unless it stays in the first level.
        if (states <= 4)
            return 3 * warm_up;
        return std::max(2 * warm_up,
                        round_up(cache_bytes / (std::max<std::size_t>(states, 16) * 64)));
    }

    bcjr_frame(const section_table& table,
               const bcjr_task& task,
               buffer<std::byte>& scratch)
        : d_section(table),
          d_task(task),
          d_states(static_cast<index>(table.states)),
          d_labels(static_cast<index>(table.labels.size())),
          d_data_values(static_cast<index>(d_section.data_values())),
          d_coded_values(static_cast<index>(d_section.coded_values())),
          d_warm_up(round_up(std::min(task.warm_up, task.steps))),
          d_segment(segment_length(task.steps)),
          d_window(window_length(table.states, d_warm_up))
    {
        const index window = std::min(d_window, d_segment);
        const index reach = window + d_warm_up;
        const index row_length = reach * std::max(d_data_values, d_coded_values);
        const index metrics =
            (window + 3) * d_states + reach * (d_labels + d_data_values + d_coded_values);
        scratch.resize(std::max(scratch.size(), metrics * sizeof(metric) +
                                                    lanes * row_length * sizeof(float)));
        d_spare_rows = reinterpret_cast<float*>(scratch.data());
        d_alpha = reinterpret_cast<metric*>(d_spare_rows + lanes * row_length);
        d_pair = d_alpha + (window + 1) * d_states;
        d_gamma = d_pair + 2 * d_states;
        d_data = d_gamma + reach * d_labels;
        d_coded = d_data + reach * d_data_values;
    }

    static bool rescales(index step)
    {
        return step % index{ Ring::steps_between_rescaling } == 0;
    }

    //! Where a lane's `count` values from `start` meet an array of `size`: [begin, end).
    static std::pair<index, index> overlap(index start, index count, std::size_t size)
    {
        return { std::clamp<index>(-start, 0, count),
                 std::clamp<index>(static_cast<index>(size) - start, 0, count) };
    }

    //! Reads `steps` steps from step `first` of every segment, with zeros outside the
    //! frame.
    HWY_FLATTEN HWY_NOINLINE void read(std::span<const float> values,
                                       index width,
                                       index first,
                                       index steps,
                                       metric* to) const
    {
        const index count = steps * width;
        std::array<const float*, lanes> rows;
        for (index row = 0; row < lanes; ++row) {
            const index start = (row * d_segment + first) * width;
            const auto [begin, end] = overlap(start, count, values.size());
            if (end - begin == count) {
                rows[row] = values.data() + start;
                continue;
            }
            float* spare = d_spare_rows + row * count;
            std::fill_n(spare, count, 0.0F);
            if (begin < end)
                std::copy_n(values.data() + (start + begin), end - begin, spare + begin);
            rows[row] = spare;
        }
        for (index row = 0; row < lanes; row += float_lanes) {
            lane* out = reinterpret_cast<lane*>(to) + row;
            for (index column = 0; column < count; column += float_lanes) {
                const tile columns = load_columns(rows.data() + row, column);
                unrolled<float_lanes>([&](auto i) HWY_ATTR {
                    Section::store(columns[i], out + (column + i) * lanes);
                });
            }
        }
    }

    HWY_FLATTEN HWY_NOINLINE void write(const metric* from,
                                        index width,
                                        index first,
                                        index steps,
                                        std::span<float> values) const
    {
        if (values.empty())
            return;
        const index count = steps * width;
        const auto start = [&](index row) { return (row * d_segment + first) * width; };
        const auto inside = [&](index row) {
            return overlap(start(row), count, values.size()).second;
        };
        std::array<float*, lanes> rows;
        for (index row = 0; row < lanes; ++row)
            rows[row] = inside(row) == count ? values.data() + start(row)
                                             : d_spare_rows + row * count;
        for (index row = 0; row < lanes; row += float_lanes) {
            const lane* in = reinterpret_cast<const lane*>(from) + row;
            for (index column = 0; column < count; column += float_lanes) {
                tile columns;
                unrolled<float_lanes>([&](auto i) HWY_ATTR {
                    columns[i] = Ring::load_llrs(in + (column + i) * lanes);
                });
                store_columns(columns, rows.data() + row, column);
            }
        }
        for (index row = 0; row < lanes; ++row)
            if (inside(row) > 0 && inside(row) < count)
                std::copy_n(rows[row], inside(row), values.data() + start(row));
    }

    HWY_FLATTEN void load_window(index first, index steps) const
    {
        const bool has_data_prior = !d_task.data_prior.empty();
        if (has_data_prior)
            read(d_task.data_prior, d_data_values, first, steps, d_data);
        read(d_task.coded_prior, d_coded_values, first, steps, d_coded);
        const auto section = d_section;
        for (index step = 0; step < steps; ++step)
            section.label_metrics(
                has_data_prior ? d_data + step * d_data_values : nullptr,
                d_coded + step * d_coded_values, d_gamma + step * d_labels);
    }

    //! Gives one lane the metrics of a frame's edge, where the state may be known.
    HWY_INLINE void pin(metric* states, index row, int state) const
    {
        const typename Ring::tag tag;
        const auto in_row = hn::Eq(hn::Iota(tag, 0),
                                   hn::Set(tag, static_cast<lane>(std::min(row, lanes))));
        each(d_section.shape().states(), [&](std::size_t other) HWY_ATTR {
            const bool possible =
                state == bcjr_task::any_state || static_cast<int>(other) == state;
            states[other] = hn::IfThenElse(
                in_row, possible ? Ring::likely() : Ring::impossible(), states[other]);
        });
    }

    //! Forward through steps [first, first + steps), from row 0 of alpha on. A warm-up
    //! keeps
    //! to rows 0 and 1, which stay in the cache, and ends in row 0.
    HWY_FLATTEN HWY_NOINLINE void run_forward(index first, index steps) const
    {
        const auto section = d_section;
        const auto states = section.shape().states();
        const metric* gamma = d_gamma;
        metric* row = d_alpha;
        auto stride = static_cast<index>(states);
        std::array<metric, Shape::max_states> registers;
        if constexpr (Shape::in_registers)
            each(states, [&](auto state) HWY_ATTR { registers[state] = row[state]; });
        for (index step = first; step < first + steps; ++step) {
            metric* alpha = Shape::in_registers ? registers.data() : row;
            if (HWY_UNLIKELY(step <= 0 && -step % d_segment == 0)) {
                pin(alpha, -step / d_segment, d_task.first_state);
                each(states, [&](auto state) HWY_ATTR { row[state] = alpha[state]; });
            }
            row += stride;
            stride = first < 0 ? -stride : stride;
            section.forward(alpha, gamma, rescales(step),
                            Shape::in_registers ? alpha : row);
            if constexpr (Shape::in_registers)
                each(states, [&](auto state) HWY_ATTR { row[state] = alpha[state]; });
            gamma += section.shape().labels();
        }
    }

    //! Backward through a window and the warm-up behind it, leaving extrinsics in the
    //! window.
    HWY_FLATTEN HWY_NOINLINE void run_backward(index first, index steps) const
    {
        const auto section = d_section;
        const Shape& shape = section.shape();
        const bool wants_coded = !d_task.coded_extrinsic.empty();
        const bool has_data_prior = !d_task.data_prior.empty();
        // A small compiled shape updates beta in registers; any other swaps two rows.
        std::array<metric, Shape::max_states> registers;
        metric* beta = Shape::in_registers ? registers.data() : d_pair;
        metric* next = Shape::in_registers ? registers.data() : d_pair + d_states;
        each(shape.states(), [&](auto state) HWY_ATTR { beta[state] = Ring::likely(); });

        // The next lane to meet the end of the frame, and the step before which it does.
        const index reach = steps + d_warm_up;
        const index to_end = static_cast<index>(d_task.steps) - first;
        index ending_row =
            std::max<index>(0, (to_end - reach + d_segment - 1) / d_segment);
        index ending_step = to_end - ending_row * d_segment;

        for (index step = reach - 1; step >= 0; --step) {
            if (HWY_UNLIKELY(step + 1 == ending_step)) {
                pin(beta, ending_row++, d_task.last_state);
                ending_step -= d_segment;
            }
            const metric* gamma = d_gamma + step * shape.labels();

            if (step < steps)
                section.extrinsics(d_alpha + step * shape.states(), gamma, beta,
                                   has_data_prior, wants_coded,
                                   d_data + step * section.data_values(),
                                   d_coded + step * section.coded_values());
            section.backward(beta, gamma, rescales(step), next);
            if constexpr (!Shape::in_registers)
                std::swap(beta, next);
        }
    }

    void start_forward() const
    {
        std::fill_n(d_alpha, d_states, Ring::likely());
        for (index first = -d_warm_up; first < 0; first += d_segment) {
            const index steps = std::min(d_segment, -first);
            load_window(first, steps);
            run_forward(first, steps);
        }
    }

    void decode_window(index first, index steps) const
    {
        load_window(first, steps + d_warm_up);
        run_forward(first, steps);
        run_backward(first, steps);
        std::copy_n(d_alpha + steps * d_states, d_states, d_alpha);
        write(d_data, d_data_values, first, steps, d_task.data_extrinsic);
        write(d_coded, d_coded_values, first, steps, d_task.coded_extrinsic);
    }

    Section d_section;
    const bcjr_task& d_task;
    index d_states;
    index d_labels;
    index d_data_values;
    index d_coded_values;
    index d_warm_up;
    index d_segment;
    index d_window;
    metric* d_alpha = nullptr;
    metric* d_pair = nullptr; //!< beta, before and after a step
    metric* d_gamma = nullptr;
    metric* d_data = nullptr;
    metric* d_coded = nullptr;
    float* d_spare_rows = nullptr;
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
