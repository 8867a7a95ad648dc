// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/buffer.h"
#include "simd/decoding/messages.h"

#include <algorithm>
#include <span>

/*!
 * Layered belief propagation for a quasi-cyclic LDPC code. A layer is one block row, and
 * its lifted checks are the vector lanes, so that one word fills them.
 *
 * W words that are interleaved bit by bit form a code with W times the lifting size and
 * W times the shifts. So the same kernel decodes several short words side by side.
 */
namespace gr::iterlink::simd {

//! A cyclically shifted identity matrix: check i has bit (i + shift) mod the lifting
//! size.
struct circulant {
    std::size_t column;
    std::size_t shift;
};

struct qc_layer {
    std::vector<circulant> edges; //!< those of one column follow each other
    std::size_t first_edge;       //!< the number of edges in the layers before it
};

/*!
 * The a posteriori LLRs of each block column. A column is stored twice in a row, so that
 * any cyclic shift of it is a plain unaligned load. A layer writes it back in the order
 * of its own checks, into a spare buffer, which then takes the column's place.
 */
template <class Message>
struct qc_columns {
    struct column {
        Message* values; //!< value i is bit (i + rotation) mod the lifting size
        std::size_t rotation;
    };

    qc_columns(std::size_t count, std::size_t lifting, std::size_t largest_degree)
        : lifting(lifting),
          padded_lifting(((lifting - 1) / values_in_vector(sizeof(Message)) + 1) *
                         values_in_vector(sizeof(Message))),
          d_storage((count + largest_degree) * 2 * padded_lifting)
    {
        for (std::size_t index = 0; index < count + largest_degree; ++index) {
            Message* values = &d_storage[index * 2 * padded_lifting];
            if (index < count)
                columns.push_back({ values, 0 });
            else
                spares.push_back(values);
        }
    }

    qc_columns(const qc_columns&) = delete;
    qc_columns& operator=(const qc_columns&) = delete;

    void write(std::size_t index, const Message* bits)
    {
        std::copy_n(bits, lifting, std::copy_n(bits, lifting, columns[index].values));
        columns[index].rotation = 0;
    }

    //! The column's `lifting` values, from bit `shift` on and round to the one before it.
    const Message* read(std::size_t index, std::size_t shift = 0) const
    {
        const std::size_t rotation = columns[index].rotation;
        return columns[index].values + shift + (shift < rotation ? lifting : 0) -
               rotation;
    }

    //! Swaps the values of a circulant's first checks with others.
    void exchange(circulant block, std::span<Message> others)
    {
        const column& own = columns[block.column];
        Message* values = own.values + (block.shift + lifting - own.rotation) % lifting;
        std::copy(others.begin(), others.end(), values + lifting);
        std::swap_ranges(others.begin(), others.end(), values);
    }

    std::size_t lifting;
    std::size_t padded_lifting; //!< whole vectors
    std::vector<column> columns;
    std::vector<Message*> spares;

private:
    buffer<Message> d_storage;
};

} // namespace gr::iterlink::simd
