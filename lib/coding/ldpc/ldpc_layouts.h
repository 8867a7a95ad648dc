// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/ldpc/ldpc_graph.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <utility>

namespace gr::iterlink {

/*!
 * Where an LDPC decoder keeps its totals and messages while it iterates. The totals come
 * and go as rows, with one for each bit of the whole word.
 */
template <class Message>
class ldpc_layout
{
public:
    virtual ~ldpc_layout() = default;

    virtual void start(std::span<const Message> totals, lane_mask lanes) = 0;
    virtual void iterate(simd::iterated_lanes lanes) = 0;
    //! Those whose decisions satisfy every check. An LLR of 0 gives no decision.
    virtual lane_mask solved(lane_mask among) = 0;
    //! Those that are near enough to that for a CRC to be worth computing.
    virtual lane_mask nearly_solved(lane_mask among) { return among; }
    virtual void read(lane_mask lanes, std::span<Message> totals) = 0;
};

//! The lanes are as many words as a vector has, or else the checks of one word's layer.
template <class Message>
class layout_of_layers final : public ldpc_layout<Message>
{
public:
    layout_of_layers(const ldpc_graph& graph,
                     simd::ldpc_kernels<Message> kernels,
                     std::size_t lanes)
        : d_layers(graph.layers),
          d_kernels(kernels),
          d_lanes(lanes),
          d_totals(graph.length * lanes)
    {
        const std::size_t width = simd::lanes_of(sizeof(Message));
        for (const simd::check_layer& layer : d_layers)
            d_starts.push_back(d_starts.back() + (layer.checks() * lanes + width - 1) /
                                                     width * width * layer.weight);
        d_messages.resize(d_starts.back());
    }

    void start(std::span<const Message> totals, lane_mask lanes) override
    {
        simd::copy_lanes<Message>(totals, d_lanes, lanes, d_totals);
    }

    void iterate(simd::iterated_lanes lanes) override
    {
        if (d_lanes > 1)
            return d_kernels.iterate_rows(d_layers, lanes, d_totals.data(),
                                          d_messages.data());
        lanes = { all_lanes, lanes.fresh != 0 ? all_lanes : 0 };
        for (std::size_t index = 0; index < d_layers.size(); ++index)
            d_kernels.update_layer(d_layers[index], lanes, d_totals.data(),
                                   &d_messages[d_starts[index]]);
    }

    lane_mask solved(lane_mask among) override
    {
        if (d_lanes > 1)
            among = d_kernels.satisfied_rows(d_layers, d_totals.data(), among);
        if (among == 0 || (d_lanes == 1 && !is_satisfied()))
            return 0;
        return among & ~simd::lanes_within<Message>(
                           d_totals, d_lanes, static_cast<Message>(simd::undecided_llr));
    }

    void read(lane_mask lanes, std::span<Message> totals) override
    {
        simd::copy_lanes<Message>(d_totals, d_lanes, lanes, totals);
    }

private:
    bool is_satisfied() const
    {
        for (const simd::check_layer& layer : d_layers) {
            for (std::size_t first = 0; first < layer.variables.size();
                 first += layer.weight) {
                bool is_odd = false;
                for (std::size_t edge = first; edge < first + layer.weight; ++edge)
                    is_odd ^= d_totals[layer.variables[edge]] > 0;
                if (is_odd)
                    return false;
            }
        }
        return true;
    }

    simd::check_layers d_layers;
    simd::ldpc_kernels<Message> d_kernels;
    std::size_t d_lanes;
    simd::buffer<Message> d_totals;
    simd::buffer<Message> d_messages;
    std::vector<std::size_t> d_starts{ 0 }; //!< of each layer's messages
};

//! The lanes are the lifted checks of a block row, of one word or a few. All start at
//! once.
template <class Message>
class layout_of_blocks final : public ldpc_layout<Message>
{
public:
    layout_of_blocks(const ldpc_graph& graph,
                     const circulant_rows& matrix,
                     simd::ldpc_kernels<Message> kernels,
                     std::size_t lanes)
        : d_kernels(kernels),
          d_lanes(lanes),
          d_totals(matrix.columns, matrix.lifting * lanes, largest_degree(matrix))
    {
        const std::vector<int> degrees = matrix.degrees();
        std::size_t edges = 0;
        for (const std::vector<simd::circulant>& row : matrix.rows) {
            simd::qc_layer checks{ row, edges };
            for (simd::circulant& block : checks.edges)
                block.shift *= lanes;
            edges += checks.edges.size();
            if (!checks.edges.empty())
                d_rows.push_back({ std::move(checks) });
        }
        if (matrix.first_check_is_cut)
            d_rows[0].is_cut = true;
        d_messages.resize(edges * d_totals.padded_lifting);
        const std::size_t last_data_column = graph.data_indices.back() / matrix.lifting;
        const auto is_own = [&](const simd::circulant& block) {
            return block.column > last_data_column && degrees[block.column] == 1;
        };
        for (block_row& row : d_rows)
            if (std::ranges::count_if(row.checks.edges, is_own) == 1)
                row.own_column = std::ranges::find_if(row.checks.edges, is_own)->column;
    }

    void start(std::span<const Message> totals, lane_mask lanes) override
    {
        d_columns = 0;
        for (block_row& row : d_rows) {
            row.working = lanes;
            if (row.own_column)
                row.working &= simd::lanes_beyond<Message>(
                    column_of(totals, *row.own_column), d_lanes, 0);
            if (row.working != 0)
                d_columns = std::max(d_columns, row.checks.edges.back().column + 1);
        }
        for (std::size_t column = 0; column < d_columns; ++column)
            d_totals.write(column, column_of(totals, column).data());
    }

    void iterate(simd::iterated_lanes lanes) override
    {
        for (block_row& row : d_rows) {
            row.stale |= lanes.fresh;
            if (const lane_mask active = row.working & lanes.active; active != 0)
                on_row(row, [&] {
                    d_kernels.update_block_row(
                        row.checks,
                        { simd::repeated_lanes(active, d_lanes),
                          simd::repeated_lanes(std::exchange(row.stale, 0), d_lanes) },
                        d_totals, d_messages.data());
                });
        }
    }

    lane_mask solved(lane_mask among) override { return satisfying(d_rows, among); }

    lane_mask nearly_solved(lane_mask among) override
    {
        return satisfying(std::span(d_rows).first(1), among);
    }

    void read(lane_mask lanes, std::span<Message> totals) override
    {
        for (std::size_t column = 0; column < d_columns; ++column)
            simd::copy_lanes<Message>({ d_totals.read(column), d_totals.lifting },
                                      d_lanes, lanes, column_of(totals, column));
    }

private:
    struct block_row {
        simd::qc_layer checks;
        //! A parity column that no other row has. While that is unknown, the row could
        //! send only zeros.
        std::optional<std::size_t> own_column{};
        lane_mask working = 0;
        lane_mask stale = 0; //!< whose messages are of an earlier word
        bool is_cut = false; //!< as in circulant_rows
    };

    static std::size_t largest_degree(const circulant_rows& matrix)
    {
        std::size_t largest = 0;
        for (const std::vector<simd::circulant>& row : matrix.rows)
            largest = std::max(largest, row.size());
        return largest;
    }

    //! A bit that is surely 0 has no effect on a check, so one stands in for a cut edge.
    template <class Work>
    void on_row(const block_row& row, const Work& work)
    {
        if (!row.is_cut)
            return work();
        const auto known_zero = static_cast<Message>(
            std::max<float>(-3e4F, -std::numeric_limits<Message>::max()));
        std::array<Message, most_lanes> others;
        others.fill(known_zero);
        d_totals.exchange(row.checks.edges.back(), std::span(others).first(d_lanes));
        work();
        d_totals.exchange(row.checks.edges.back(), std::span(others).first(d_lanes));
    }

    template <class Value>
    std::span<Value> column_of(std::span<Value> totals, std::size_t column) const
    {
        return totals.subspan(column * d_totals.lifting, d_totals.lifting);
    }

    lane_mask satisfying(std::span<const block_row> rows, lane_mask among)
    {
        for (const block_row& row : rows)
            if ((row.working & among) != 0)
                on_row(row, [&] {
                    const lane_mask failed =
                        d_kernels.failed_block_row(row.checks, d_totals);
                    among &= ~(row.working & simd::words_of_lanes(failed, d_lanes));
                });
        return among;
    }

    simd::ldpc_kernels<Message> d_kernels;
    std::size_t d_lanes;
    simd::qc_columns<Message> d_totals;
    std::vector<block_row> d_rows;
    std::size_t d_columns = 0; //!< up to the last in a working row
    simd::buffer<Message> d_messages;
};

} // namespace gr::iterlink
