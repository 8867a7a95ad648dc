// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/samples.h>

#include <array>

namespace gr::iterlink {

//! The matrix of a space-time block code, indexed by time slot and then by antenna: which
//! of the block's symbols is sent, and with which sign.
template <std::size_t Size>
struct code_matrix {
    std::array<std::array<std::size_t, Size>, Size> symbols;
    std::array<std::array<float, Size>, Size> signs;
};

//! Every second slot sends conjugates.
inline sample conjugated_in(std::size_t slot, sample value)
{
    return slot % 2 == 0 ? value : std::conj(value);
}

template <class Use>
void with_code_matrix(int antennas, const Use& use)
{
    static constexpr code_matrix<1> single{ { { { 0 } } }, { { { 1 } } } };
    static constexpr code_matrix<2> alamouti{ { { { 0, 1 }, { 1, 0 } } },
                                              { { { 1, 1 }, { -1, 1 } } } };
    // Jafarkhani's code as Sung, Kim and Lee write it, with s1, s3, s2, s4 numbered 0
    // to 3.
    static constexpr code_matrix<4> quasi_orthogonal{
        { { { 0, 2, 1, 3 }, { 2, 0, 3, 1 }, { 1, 3, 0, 2 }, { 3, 1, 2, 0 } } },
        { { { 1, 1, 1, 1 }, { 1, -1, 1, -1 }, { 1, -1, -1, 1 }, { 1, 1, -1, -1 } } }
    };
    if (antennas == 1)
        use(single);
    else if (antennas == 2)
        use(alamouti);
    else
        use(quasi_orthogonal);
}

} // namespace gr::iterlink
