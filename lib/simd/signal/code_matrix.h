// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>

namespace gr::iterlink {

//! The matrix of a space-time block code, indexed by time slot and then by antenna: which
//! of the block's symbols is sent, and with which sign. Every second slot sends
//! conjugates.
template <std::size_t Size>
struct code_matrix {
    std::array<std::array<std::size_t, Size>, Size> symbols;
    std::array<std::array<float, Size>, Size> signs;
};

//! It exists for 1, 2 and 4 antennas.
template <std::size_t Size>
inline constexpr code_matrix<Size> code_matrix_of{ { { { 0 } } }, { { { 1 } } } };

//! Alamouti's code.
template <>
inline constexpr code_matrix<2> code_matrix_of<2>{ { { { 0, 1 }, { 1, 0 } } },
                                                   { { { 1, 1 }, { -1, 1 } } } };

//! Jafarkhani's code as Sung, Kim and Lee write it, with s1, s3, s2, s4 numbered 0 to 3.
template <>
inline constexpr code_matrix<4> code_matrix_of<4>{
    { { { 0, 2, 1, 3 }, { 2, 0, 3, 1 }, { 1, 3, 0, 2 }, { 3, 1, 2, 0 } } },
    { { { 1, 1, 1, 1 }, { 1, -1, 1, -1 }, { 1, -1, -1, 1 }, { 1, 1, -1, -1 } } }
};

} // namespace gr::iterlink
