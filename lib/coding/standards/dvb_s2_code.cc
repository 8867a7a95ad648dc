// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/ldpc_graph.h"
#include "coding/standards/bch_code.h"
#include "coding/standards/dvb_s2_tables.h"
#include "coding/standards/listed_values.h"

#include <gnuradio/iterlink/coding/rate_matched_code.h>
#include <gnuradio/iterlink/coding/standards/standard_codes.h>

#include <numeric>

// With q block rows, check and parity bit r + q i become number i of block r. In that
// order the matrix is quasi-cyclic.
namespace gr::iterlink {
namespace {

constexpr std::size_t dvb_s2_lifting = 360;

const dvb_s2_table& dvb_s2_table_of(int coded_bits, std::string_view rate)
{
    index_among("the length of a DVB-S2 code", coded_bits, { 16200, 64800 });
    std::vector<const dvb_s2_table*> tables;
    std::vector<std::string_view> rates;
    for (const dvb_s2_table& table : dvb_s2_tables()) {
        if (table.coded_bits == coded_bits) {
            tables.push_back(&table);
            rates.push_back(table.rate);
        }
    }
    return *tables[index_among(fmt::format("DVB-S2's rate at {} bits", coded_bits), rate,
                               rates)];
}

circulant_rows dvb_s2_blocks(const dvb_s2_table& table)
{
    constexpr std::size_t lifting = dvb_s2_lifting;
    circulant_rows blocks{ lifting, table.coded_bits / lifting };
    const std::size_t groups = table.ldpc_data_bits / lifting;
    const std::size_t rows = blocks.columns - groups;
    blocks.rows.resize(rows);
    auto address = table.addresses.begin();
    for (std::size_t group = 0; group < groups; ++group)
        for (int left = std::cmp_less(group, table.heavy_groups) ? table.heavy_degree : 3;
             left > 0; --left, ++address)
            blocks.rows[*address % rows].push_back(
                { group, (lifting - *address / rows) % lifting });
    // The accumulator joins each check to its own parity bit and to the one before.
    for (std::size_t row = 0; row < rows; ++row) {
        if (row > 0)
            blocks.rows[row].push_back({ groups + row - 1, 0 });
        blocks.rows[row].push_back({ groups + row, 0 });
    }
    blocks.rows[0].push_back({ blocks.columns - 1, lifting - 1 });
    blocks.first_check_is_cut = true;
    return blocks;
}

void accumulate_parity(const circulant_rows& blocks, std::span<std::uint8_t> word)
{
    constexpr std::size_t lifting = dvb_s2_lifting;
    const std::size_t groups = blocks.columns - blocks.rows.size();
    for (std::size_t row = 0; row < blocks.rows.size(); ++row)
        for (const auto& [column, shift] : blocks.rows[row])
            if (column < groups + row)
                add_shifted(word.subspan(column * lifting, lifting), shift,
                            &word[(groups + row) * lifting]);
    // The sums run down the block rows, and each still lacks the end of the one before.
    std::array<std::uint8_t, lifting> carries{};
    std::partial_sum(word.end() - lifting, word.end() - 1, carries.begin() + 1,
                     std::bit_xor<std::uint8_t>());
    for (std::size_t column = groups; column < blocks.columns; ++column)
        add_shifted(carries, 0, &word[column * lifting]);
}

} // namespace

channel_code::sptr dvb_s2_code(int coded_bits, std::string_view rate, ldpc_config config)
{
    const dvb_s2_table& table = dvb_s2_table_of(coded_bits, rate);
    const circulant_rows blocks = dvb_s2_blocks(table);
    std::vector<int> data(table.ldpc_data_bits);
    std::iota(data.begin(), data.end(), 0);
    config.data_bits = 0;
    const channel_code::sptr inner =
        make_graph_code(ldpc_graph(blocks, config, data), coded_bits,
                        [blocks](std::span<std::uint8_t> word, std::size_t /*slices*/) {
                            accumulate_parity(blocks, word);
                        });

    std::vector<int> sent(inner->coded_bits());
    const int rows = static_cast<int>(blocks.rows.size());
    for (int bit = 0; bit < inner->coded_bits(); ++bit) {
        const int parity = bit % coded_bits - table.ldpc_data_bits;
        sent[bit] = parity < 0 ? bit
                               : bit - parity + parity % rows * int{ dvb_s2_lifting } +
                                     parity / rows;
    }
    // The fields' polynomials are g1 of Tables 6a and 6b.
    const auto outer =
        make_bch_code(coded_bits == 64800 ? 0x1002d : 0x402b, table.bch_errors);
    return std::make_shared<rate_matched_code>(
        with_outer_code(inner, outer, config.codewords), std::move(sent));
}

} // namespace gr::iterlink
