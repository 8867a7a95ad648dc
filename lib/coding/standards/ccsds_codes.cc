// SPDX-License-Identifier: GPL-3.0-or-later
// The CCSDS codes whose blocks are sums of two circulants.
#include "coding/ldpc/ldpc_encoder.h"
#include "coding/ldpc/ldpc_graph.h"
#include "coding/standards/listed_values.h"

#include <gnuradio/iterlink/coding/standards/standard_codes.h>

#include <array>
#include <numeric>

namespace gr::iterlink {
namespace {

constexpr std::size_t c2_lifting = 511;
constexpr std::size_t c2_data_columns = 14;

//! CCSDS 131.0-B, Table 7-1.
circulant_rows c2_blocks()
{
    constexpr std::array<std::array<std::size_t, 32>, 2> shifts{ {
        { 0, 176, 12, 239, 0, 352, 24, 431, 0, 392, 151, 409, 0, 351, 9,  359,
          0, 307, 53, 329, 0, 207, 18, 281, 0, 399, 202, 457, 0, 247, 36, 261 },
        { 99,  471, 130, 473, 198, 435, 260, 478, 215, 420, 282, 481, 48, 396, 193, 445,
          273, 430, 302, 451, 96,  379, 191, 386, 244, 467, 364, 470, 51, 382, 192, 414 },
    } };
    circulant_rows blocks{ c2_lifting, c2_data_columns + 2 };
    for (const auto& row : shifts) {
        std::vector<simd::circulant>& edges = blocks.rows.emplace_back();
        for (std::size_t edge = 0; edge < row.size(); ++edge)
            edges.push_back({ edge / 2, row[edge] });
    }
    return blocks;
}

/*!
 * Inverting either parity column of a word gives another, so the checks leave two bits
 * free. The standard's generator is made of circulants whose first rows end in 0. All
 * rows of one have the same weight, and that decides whether a parity column's is odd or
 * even.
 */
class c2_encoder
{
public:
    explicit c2_encoder(const circulant_rows& blocks) : d_any_word(blocks.expanded())
    {
        for (std::size_t column = 0; column < c2_data_columns; ++column) {
            std::vector<std::uint8_t> word(scratch_size());
            word[column * c2_lifting] = 1;
            d_any_word.complete(word, 1);
            for (std::size_t side = 0; side < 2; ++side) {
                const auto parity = column_of(word, c2_data_columns + side);
                d_odd_circulants[side][column] = sum_of(parity) != parity.back();
            }
        }
    }

    std::size_t scratch_size() const { return d_any_word.scratch_size(); }

    void operator()(std::span<std::uint8_t> word, std::size_t slices) const
    {
        d_any_word.complete(word, slices);
        for (std::size_t side = 0; side < 2; ++side) {
            const auto parity = column_of(word, c2_data_columns + side);
            std::uint8_t inverted = sum_of(parity);
            for (std::size_t column = 0; column < c2_data_columns; ++column)
                inverted ^=
                    d_odd_circulants[side][column] ? sum_of(column_of(word, column)) : 0;
            for (std::uint8_t& bit : parity)
                bit ^= inverted;
        }
    }

private:
    static std::span<std::uint8_t> column_of(std::span<std::uint8_t> word,
                                             std::size_t column)
    {
        return word.subspan(column * c2_lifting, c2_lifting);
    }

    static std::uint8_t sum_of(std::span<const std::uint8_t> bits)
    {
        return std::accumulate(bits.begin(), bits.end(), std::uint8_t{ 0 },
                               std::bit_xor<std::uint8_t>());
    }

    ldpc_encoder d_any_word;
    std::array<std::array<bool, c2_data_columns>, 2> d_odd_circulants{};
};

} // namespace

channel_code::sptr ccsds_c2_code(ldpc_config config)
{
    // The word starts with zeros that are not sent, and ends with two that check nothing.
    constexpr int virtual_fill = 18;
    const circulant_rows blocks = c2_blocks();
    const auto length = static_cast<int>(blocks.columns * c2_lifting);
    std::vector<int> free_columns(c2_data_columns * c2_lifting);
    std::iota(free_columns.begin(), free_columns.end(), 0);
    std::rotate(free_columns.begin(), free_columns.begin() + virtual_fill,
                free_columns.end());
    config.data_bits = static_cast<int>(free_columns.size()) - virtual_fill;
    ldpc_graph graph(blocks, config, free_columns);
    graph.sent_runs = { { virtual_fill, 0,
                          static_cast<std::size_t>(length - virtual_fill) } };
    graph.trailing_zeros = 2;
    const c2_encoder encoder(blocks);
    return make_graph_code(std::move(graph), encoder.scratch_size(), encoder);
}

channel_code::sptr ccsds_telecommand_code(int coded_bits, ldpc_config config)
{
    // -1 is a zero block. Each block of the diagonal has the identity matrix added.
    constexpr std::array<std::array<int, 8>, 12> shifts{ {
        { 7, 2, 14, 6, -1, 0, 13, 0 },
        { 6, 15, 0, 1, 0, -1, 0, 7 },
        { 4, 1, 15, 14, 11, 0, -1, 3 },
        { 0, 1, 9, 13, 14, 1, 0, -1 },

        { 31, 15, 25, 0, -1, 20, 12, 0 },
        { 28, 30, 29, 24, 0, -1, 1, 20 },
        { 8, 0, 28, 1, 29, 0, -1, 21 },
        { 18, 30, 0, 30, 25, 26, 0, -1 },

        { 63, 30, 50, 25, -1, 43, 62, 0 },
        { 56, 61, 50, 23, 0, -1, 37, 26 },
        { 16, 0, 55, 27, 56, 0, -1, 43 },
        { 35, 56, 62, 11, 58, 3, 0, -1 },
    } };
    const std::size_t first = 4 * index_among("the length of a telecommand code",
                                              coded_bits, { 128, 256, 512 });
    circulant_rows blocks{ static_cast<std::size_t>(coded_bits) / 8, 8 };
    for (std::size_t row = 0; row < 4; ++row) {
        std::vector<simd::circulant>& edges =
            blocks.rows.emplace_back(1, simd::circulant{ row, 0 });
        for (std::size_t column = 0; column < blocks.columns; ++column)
            if (const int shift = shifts[first + row][column]; shift >= 0)
                edges.push_back({ column, static_cast<std::size_t>(shift) });
    }
    config.data_bits = 0;
    return std::make_shared<ldpc_code>(blocks.expanded(), config);
}

} // namespace gr::iterlink
