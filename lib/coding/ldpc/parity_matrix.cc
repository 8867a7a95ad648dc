// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {

parity_matrix::parity_matrix(int columns, index_lists rows)
    : d_columns(in_range("the LDPC length", columns, 2, limits::ldpc_length)),
      d_rows(std::move(rows))
{
    in_range("the number of parity checks", d_rows.size(), 1, limits::ldpc_length);
    for (auto& row : d_rows) {
        in_range("the weight of a parity check", row.size(), 0, limits::check_weight);
        for (const int column : row)
            in_range("each column of a parity check", column, 0, columns - 1);
        std::sort(row.begin(), row.end());
        if (const auto twice = std::adjacent_find(row.begin(), row.end());
            twice != row.end())
            refuse("a parity check has column {} twice", *twice);
    }
}

parity_matrix::index_lists parity_matrix::by_column() const
{
    index_lists columns(d_columns);
    for (std::size_t row = 0; row < d_rows.size(); ++row)
        for (const int column : d_rows[row])
            columns[column].push_back(static_cast<int>(row));
    return columns;
}

} // namespace gr::iterlink
