// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/nr/erasure_peeling.h"

#include <algorithm>

namespace gr::iterlink {

bool peels(const qc_matrix& matrix, std::vector<bool> known, int wanted, int rounds)
{
    const int lifting = matrix.lifting();
    const auto is_done = [&] {
        return std::find(known.begin(), known.end(), false) - known.begin() >= wanted;
    };
    for (int round = 0; round < rounds && !is_done(); ++round) {
        std::vector<int> found;
        for (const std::vector<int>& shifts : matrix.shifts()) {
            for (int check = 0; check < lifting; ++check) {
                int unknown = 0;
                int last = 0;
                for (int block = 0; block < std::ssize(shifts) && unknown < 2; ++block) {
                    if (shifts[block] == qc_matrix::zero_block)
                        continue;
                    const int column =
                        block * lifting + (check + shifts[block]) % lifting;
                    last = known[column] ? last : column;
                    unknown += known[column] ? 0 : 1;
                }
                if (unknown == 1)
                    found.push_back(last);
            }
        }
        if (found.empty())
            break;
        for (const int column : found)
            known[column] = true;
    }
    return is_done();
}

} // namespace gr::iterlink
