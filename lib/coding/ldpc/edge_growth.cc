// SPDX-License-Identifier: GPL-3.0-or-later
// Both ends of a link grow the same matrix, so this is a format: see docs/formats.md.
#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

#include "util/checks.h"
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
    growing_graph(int columns, int rows, int effort, std::uint64_t seed)
        : d_columns(columns),
          d_rows(rows),
          d_random(seed),
          d_distances(rows, unreached),
          d_most_reached(effort / columns),
          d_lightest_rows(rows)
    {
    }

    //! Joins the column to the lightest of the rows that are furthest from it.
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
            if (d_rows[best].size() == d_least_weight)
                break;
        }
        for (const int row : d_reached)
            d_distances[row] = unreached;

        d_lightest_rows -= d_rows[best].size() == d_least_weight ? 1 : 0;
        d_rows[best].push_back(column);
        d_columns[column].push_back(best);
        if (d_lightest_rows == 0) {
            ++d_least_weight;
            d_lightest_rows =
                std::count_if(d_rows.begin(), d_rows.end(), [&](const auto& row) {
                    return row.size() == d_least_weight;
                });
        }
    }

    parity_matrix::index_lists rows() && { return std::move(d_rows); }

private:
    static constexpr int unreached = -1;

    //! Breadth first, and only so far that a long code is built in seconds.
    int measure_distances(int column)
    {
        d_reached = d_columns[column];
        for (const int row : d_reached)
            d_distances[row] = 0;
        for (std::size_t next = 0;
             next < d_reached.size() &&
             d_reached.size() < std::min(d_rows.size(), d_most_reached);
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
    std::size_t d_most_reached;
    std::size_t d_least_weight = 0;
    std::ptrdiff_t d_lightest_rows;
};

parity_matrix
grown(const std::vector<int>& weights, int rows, int effort, std::uint64_t seed)
{
    const int columns = static_cast<int>(
        in_range("the LDPC length", weights.size(), 2, limits::ldpc_length));
    in_range("the number of parity checks", rows, 1, columns - 1);
    int edges = 0;
    for (const int weight : weights)
        edges += in_range("column_weight", weight, 1, std::min(rows, 16));
    in_range("the weight of a parity check", (edges + rows - 1) / rows, 1,
             limits::check_weight);

    // The threads of a receiver all ask for the same matrix at once.
    static std::mutex growing;
    static std::tuple<std::vector<int>, int, int, std::uint64_t> last_request;
    static parity_matrix::index_lists last_rows;
    const std::lock_guard lock(growing);
    if (last_request == std::tie(weights, rows, effort, seed))
        return { columns, last_rows };

    std::vector<int> lightest_first(columns);
    std::iota(lightest_first.begin(), lightest_first.end(), 0);
    std::stable_sort(lightest_first.begin(), lightest_first.end(),
                     [&](int a, int b) { return weights[a] < weights[b]; });
    growing_graph graph(columns, rows, effort, seed);
    for (const int column : lightest_first)
        for (int edge = 0; edge < weights[column]; ++edge)
            graph.add_edge(column);
    last_rows = std::move(graph).rows();
    last_request = { weights, rows, effort, seed };
    return { columns, last_rows };
}

} // namespace

parity_matrix parity_matrix::progressive_edge_growth(int columns,
                                                     int rows,
                                                     int column_weight,
                                                     std::uint64_t seed)
{
    in_range("the LDPC length", columns, 2, limits::ldpc_length);
    return grown(std::vector<int>(columns, column_weight), rows, 1 << 25, seed);
}

// With less effort, since a receiver grows its code while the first burst waits.
parity_matrix parity_matrix::irregular(const std::vector<int>& column_weights,
                                       int rows,
                                       std::uint64_t seed)
{
    return grown(column_weights, rows, 1 << 21, seed);
}

} // namespace gr::iterlink
