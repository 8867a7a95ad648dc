// SPDX-License-Identifier: GPL-3.0-or-later
// What the BCJR kernel is given: the tables of a trellis, and one frame.
#pragma once

#include "simd/buffer.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace gr::iterlink::simd {

//! The most bits in a label, which is the data and coded bits of one branch.
inline constexpr std::size_t max_label_bits = 10;

//! Sum i adds left[term.left] x right[term.right] over the terms up to ends[i].
template <template <class> class List>
struct product_sums {
    struct term {
        std::uint16_t left = 0;
        std::uint16_t right = 0;
    };
    List<term> terms{};
    List<std::uint16_t> ends{};
    bool in_pairs = true; //!< every sum has two terms
};

//! One section of a trellis. Branches with the same bits share a label, and so a metric.
template <template <class> class List>
struct section_tables {
    std::size_t states = 0;
    std::size_t data_bits = 0;
    std::size_t coded_bits = 0;
    List<std::uint16_t> labels{};  //!< data bits lowest, coded bits above them
    product_sums<List> forward{};  //!< for each state: (earlier state, label)
    product_sums<List> backward{}; //!< for each state: (later state, label)
    product_sums<List> by_label{}; //!< for each label: (earlier state, later state)
    product_sums<List> by_bit{};   //!< for each bit, as 0 and as 1: (label, label)
};

template <class T>
using growing_list = std::vector<T>;

//! Two states that both have a branch to each of two next states.
struct butterfly {
    std::array<std::uint16_t, 2> from{};
    std::array<std::uint16_t, 2> to{};
};

//! Butterflies whose branches have the same labels, and so the same branch metrics.
struct butterfly_group {
    std::array<int, 4> labels{}; //!< that of the branch from[i] to to[j] is at 2 i + j
    std::vector<butterfly> members;
};

//! An inner node of a variable-length code's tree, and its branch for each bit.
struct tree_node {
    std::array<std::uint32_t, 2> next{}; //!< 0, the root, where a codeword ends
    std::array<float, 2> probabilities{};
    std::array<float, 2> ending_probabilities{}; //!< 0 unless a codeword ends
};

//! A section that is known only at run time.
struct section_table : section_tables<growing_list> {
    //! The whole section as butterflies, which are faster than its sums; or else empty.
    std::vector<butterfly_group> butterflies{};
    //! For the kernel of bcjr_tree-inl.h, which needs none of the sums.
    std::vector<tree_node> tree{};
};

//! One frame. A priori values past the end of their span count as zeros, and extrinsic
//! values are written as far as their span reaches.
struct bcjr_task {
    static constexpr int any_state = -1;

    std::size_t steps = 0;   //!< at least 1
    std::size_t warm_up = 0; //!< in steps; at least 1
    int first_state = any_state;
    int last_state = any_state;
    std::span<const float> data_prior;
    std::span<const float> coded_prior;
    std::span<float> data_extrinsic;
    std::span<float> coded_extrinsic;
    //! Whether the spans are the rows of a batch, with the lanes of the kernel's metrics.
    bool is_batch = false;
};

using bcjr_kernel = void (*)(const section_table&,
                             const bcjr_task&,
                             buffer<std::byte>& scratch);

} // namespace gr::iterlink::simd
