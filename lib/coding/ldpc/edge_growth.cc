// SPDX-License-Identifier: GPL-3.0-or-later
// Progressive edge growth (Hu, Eleftheriou and Arnold, "Regular and Irregular Progressive
// Edge-Growth Tanner Graphs"). Both ends of a link must construct the same matrix, so
// every choice here is part of a format: see docs/formats.md.
#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

#include "util/checks.h"
#include "util/interruption.h"
#include "util/random.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <mutex>
#include <numeric>

namespace gr::iterlink {
namespace {

class growing_graph
{
public:
    growing_graph(int columns, int rows, int search_budget, std::uint64_t seed)
        : d_columns(columns),
          d_rows(rows),
          d_random(seed),
          d_distances(rows, unreached),
          d_search_limit(search_budget / columns),
          d_rows_of_min_degree(rows)
    {
    }

    //! Connects the variable node `column` to a check node (row). Of the check nodes that
    //! are furthest from it in the graph, it takes one of the lowest degree.
    void add_edge(int column)
    {
        const int furthest = measure_distances(column);
        const auto rows = static_cast<std::uint32_t>(d_rows.size());
        int best = -1;
        for (std::uint32_t step = 0, row = d_random.below(rows); step < rows;
             ++step, row = row + 1 == rows ? 0 : row + 1) {
            if (d_distances[row] != furthest ||
                (best >= 0 && d_rows[row].size() >= d_rows[best].size()))
                continue;
            best = static_cast<int>(row);
            if (d_rows[best].size() == d_min_degree)
                break;
        }
        for (const int row : d_reached)
            d_distances[row] = unreached;

        d_rows_of_min_degree -= d_rows[best].size() == d_min_degree ? 1 : 0;
        d_rows[best].push_back(column);
        d_columns[column].push_back(best);
        if (d_rows_of_min_degree == 0) {
            ++d_min_degree;
            d_rows_of_min_degree =
                std::count_if(d_rows.begin(), d_rows.end(), [&](const auto& row) {
                    return row.size() == d_min_degree;
                });
        }
    }

    parity_matrix::index_lists rows() && { return std::move(d_rows); }

private:
    static constexpr int unreached = -1;

    //! A breadth-first search from the column, cut short so that a long code is built in
    //! seconds. Returns the largest distance, or `unreached` if some row was not reached.
    int measure_distances(int column)
    {
        d_reached = d_columns[column];
        for (const int row : d_reached)
            d_distances[row] = 0;
        for (std::size_t next = 0;
             next < d_reached.size() &&
             d_reached.size() < std::min(d_rows.size(), d_search_limit);
             ++next) {
            const int from = d_reached[next];
            for (const int neighbour : d_rows[from]) {
                for (const int row : d_columns[neighbour]) {
                    if (d_distances[row] == unreached) {
                        d_distances[row] = d_distances[from] + 1;
                        d_reached.push_back(row);
                    }
                }
            }
        }
        return d_reached.size() < d_rows.size() ? unreached
                                                : d_distances[d_reached.back()];
    }

    parity_matrix::index_lists d_columns;
    parity_matrix::index_lists d_rows;
    random_stream d_random;
    std::vector<int> d_distances;
    std::vector<int> d_reached;
    std::size_t d_search_limit;
    std::size_t d_min_degree = 0;
    std::ptrdiff_t d_rows_of_min_degree;
};

parity_matrix grow_matrix(const std::vector<int>& weights,
                          int rows,
                          int search_budget,
                          std::uint64_t seed)
{
    const int columns = static_cast<int>(
        in_range("the LDPC length", weights.size(), 2, limits::ldpc_length));
    in_range("the number of parity checks", rows, 1, columns - 1);
    int edges = 0;
    for (const int weight : weights)
        edges += in_range("column_weight", weight, 1, std::min(rows, 16));
    in_range("the weight of a parity check", (edges + rows - 1) / rows, 1,
             limits::check_weight);

    // The last matrix is cached, since a receiver's threads all ask for the same one at
    // once.
    static std::mutex cache_mutex;
    static std::tuple<std::vector<int>, int, int, std::uint64_t> last_request;
    static parity_matrix::index_lists last_rows;
    const std::lock_guard lock(cache_mutex);
    if (last_request == std::tie(weights, rows, search_budget, seed))
        return { columns, last_rows };

    std::vector<int> by_degree(columns);
    std::iota(by_degree.begin(), by_degree.end(), 0);
    std::stable_sort(by_degree.begin(), by_degree.end(),
                     [&](int a, int b) { return weights[a] < weights[b]; });
    growing_graph graph(columns, rows, search_budget, seed);
    for (const int column : by_degree) {
        check_interruption();
        for (int edge = 0; edge < weights[column]; ++edge)
            graph.add_edge(column);
    }
    last_rows = std::move(graph).rows();
    last_request = { weights, rows, search_budget, seed };
    return { columns, last_rows };
}

} // namespace

parity_matrix parity_matrix::progressive_edge_growth(int columns,
                                                     int rows,
                                                     int column_weight,
                                                     std::uint64_t seed)
{
    in_range("the LDPC length", columns, 2, limits::ldpc_length);
    return grow_matrix(std::vector<int>(columns, column_weight), rows, 1 << 25, seed);
}

// This searches less deeply, since a receiver constructs its code while the first burst
// waits.
parity_matrix parity_matrix::irregular(const std::vector<int>& column_weights,
                                       int rows,
                                       std::uint64_t seed)
{
    return grow_matrix(column_weights, rows, 1 << 21, seed);
}

} // namespace gr::iterlink
