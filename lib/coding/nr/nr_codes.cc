// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/nr/nr_codes.h>

#include "coding/circular_buffer.h"
#include "coding/ldpc/ldpc_checks.h"
#include "coding/ldpc/ldpc_graph.h"
#include "coding/nr/erasure_peeling.h"
#include "coding/nr/nr_sizes.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <numeric>

namespace gr::iterlink {
namespace {

constexpr int punctured_columns = 2;

struct graph_shape {
    int data_columns;
    int sent_columns;
    std::array<int, 4> start_columns; //!< of each redundancy version; Table 5.4.2.1-2

    int largest_block() const { return data_columns * 384; }
};

const graph_shape& shape_of(int base_graph)
{
    static constexpr std::array<graph_shape, 2> shapes{ {
        { 22, 66, { 0, 17, 33, 56 } },
        { 10, 50, { 0, 13, 25, 43 } },
    } };
    return shapes.at(base_graph - 1);
}

//! The code blocks of a frame. They are all alike, but for how many bits each sends.
struct block_plan {
    int base_graph;
    int blocks;
    int block_bits;   //!< K', with the CRCs but without the fillers
    int checked_bits; //!< B: the transport block with its CRC, or the one block
    crc_type block_crc = crc_type::none;
    crc_type transport_crc = crc_type::none;

    //! Clause 5.2.2. Short blocks use only some of base graph 2's data columns.
    int lifting() const
    {
        const int columns = base_graph == 1      ? 22
                            : checked_bits > 640 ? 10
                            : checked_bits > 560 ? 9
                            : checked_bits > 192 ? 8
                                                 : 6;
        const std::vector<int> sizes = nr_lifting_sizes();
        return *std::lower_bound(sizes.begin(), sizes.end(),
                                 (block_bits + columns - 1) / columns);
    }
};

//! Checks what words and transport blocks have in common, and returns the base graph.
int checked_base_graph(int coded_bits,
                       int data_bits,
                       const nr_rate_matching& matching,
                       int layers)
{
    in_range("the NR code's coded bits", coded_bits, 1, limits::coded_bits);
    in_range("the NR code's data bits", data_bits, 1, limits::coded_bits);
    check_redundancy_versions(matching.redundancy_versions);
    if (matching.redundancy_versions[0] == 0)
        check_rate("NR", data_bits, coded_bits, highest_nr_rate_percent);
    const int order = matching.bits_per_symbol;
    if (order != 1 && (order < 2 || order > 10 || order % 2 != 0))
        refuse("bits_per_symbol must be 1, 2, 4, 6, 8 or 10, not {}", order);
    const int unit = order * in_range("layers", layers, 1, 4);
    if (coded_bits % unit != 0)
        refuse("the coded bits must fill symbols of {} bits, so the nearest to {} are {} "
               "or {}",
               unit, coded_bits, coded_bits / unit * unit,
               (coded_bits / unit + 1) * unit);
    return in_range("base_graph", matching.base_graph, 0, 2) != 0
               ? matching.base_graph
               : nr_base_graph_for(data_bits, 1.0 * data_bits / coded_bits);
}

block_plan
plan_words(int coded_bits, int data_bits, const nr_rate_matching& matching, int words)
{
    const int graph = checked_base_graph(coded_bits, data_bits, matching, 1);
    const int largest = shape_of(graph).largest_block();
    if (data_bits > largest && data_bits <= shape_of(1).largest_block() &&
        matching.base_graph == 0)
        refuse(
            "at a rate of 1/4 or less an NR code block has at most {} data bits, so {} "
            "need at most {} coded bits, or a transport block (nr-tb:N,K)",
            largest, data_bits, 4 * data_bits - 1);
    if (data_bits > largest)
        refuse("an NR code block on base graph {} has at most {} data bits, not {}; use "
               "several codewords, or a transport block (nr-tb:N,K)",
               graph, largest, data_bits);
    return { graph, words, data_bits, data_bits };
}

//! Clauses 7.2.1 and 5.2.2. Its block_bits is 0 if the blocks would not be equal.
block_plan segmentation(int base_graph, int data_bits)
{
    const crc_type crc = data_bits > 3824 ? crc_type::crc24a : crc_type::crc16;
    const int checked = data_bits + crc_bits(crc);
    const int largest = shape_of(base_graph).largest_block();
    if (checked <= largest)
        return { base_graph, 1, checked, checked, crc_type::none, crc };
    const int block_crc_bits = crc_bits(crc_type::crc24b);
    const int blocks = (checked - 1) / (largest - block_crc_bits) + 1;
    const int block_bits = checked % blocks == 0 ? checked / blocks + block_crc_bits : 0;
    return { base_graph, blocks, block_bits, checked, crc_type::crc24b, crc };
}

block_plan plan_transport_block(int coded_bits,
                                int data_bits,
                                const nr_rate_matching& matching,
                                int layers)
{
    const int graph = checked_base_graph(coded_bits, data_bits, matching, layers);
    const block_plan plan = segmentation(graph, data_bits);
    if (coded_bits < plan.blocks * layers * matching.bits_per_symbol)
        refuse("{} coded bits do not give each of {} code blocks at least one symbol",
               coded_bits, plan.blocks);
    if (plan.block_bits != 0)
        return plan;
    const auto nearest = [&](int direction) {
        int bits = data_bits;
        while (segmentation(graph, bits).block_bits == 0)
            bits += direction;
        return bits;
    };
    refuse("an NR transport block of {} bits does not fill {} equal code blocks; the "
           "nearest that does has {} or {}",
           data_bits, plan.blocks, nearest(-1), nearest(1));
}

//! Clause 5.4.2.1. The word starts behind the punctured columns, and fillers are skipped.
circular_buffer buffer_of(const block_plan& plan)
{
    const graph_shape& shape = shape_of(plan.base_graph);
    const int lifting = plan.lifting();
    circular_buffer buffer{ std::vector<int>(shape.sent_columns * lifting) };
    std::iota(buffer.indices.begin(), buffer.indices.end(), 0);
    std::fill(buffer.indices.begin() +
                  std::max(0, plan.block_bits - punctured_columns * lifting),
              buffer.indices.begin() + (shape.data_columns - punctured_columns) * lifting,
              circular_buffer::skipped);
    for (std::size_t version = 0; version < buffer.starts.size(); ++version)
        buffer.starts[version] = shape.start_columns[version] * lifting;
    return buffer;
}

//! Whether a code block decodes without noise from so many bits of each version.
bool block_decodes(const block_plan& plan, int bits, const std::vector<int>& versions)
{
    constexpr int rounds = 16; // within the decoder's default of 20
    const int lifting = plan.lifting();
    // The four core parity columns give the two punctured ones, whatever the size.
    if (bits >= plan.block_bits + (4 - punctured_columns) * lifting)
        return true;
    const graph_shape& shape = shape_of(plan.base_graph);
    std::vector<bool> known((shape.sent_columns + punctured_columns) *
                            std::size_t(lifting));
    std::fill(known.begin() + plan.block_bits,
              known.begin() + std::ptrdiff_t{ shape.data_columns } * lifting, true);
    const circular_buffer buffer = buffer_of(plan);
    for (const int version : versions)
        for (const int column : buffer.read(version, bits, punctured_columns * lifting))
            known[column] = true;
    return peels(nr_base_graph(plan.base_graph, lifting), std::move(known),
                 plan.block_bits, rounds);
}

/*!
 * A short block of a high rate can send too few parity bits to find the punctured ones.
 * Later versions alone are only for combining, and need not decode.
 */
void require_decodable(const block_plan& plan,
                       std::int64_t symbols,
                       int unit,
                       const std::vector<int>& versions)
{
    const auto decodes = [&](std::int64_t all) {
        return block_decodes(plan, static_cast<int>(all / plan.blocks * unit), versions);
    };
    if (versions[0] != 0 || decodes(symbols))
        return;
    std::int64_t enough = symbols;
    while (!decodes(enough))
        ++enough;
    refuse("an NR code of {} coded bits sends too few parity bits for its data to be "
           "decoded, even without noise; the nearest that works has {} coded bits",
           symbols * unit, enough * unit);
}

//! `symbols` of `unit` bits are shared among the blocks, and the later ones get the rest.
rate_matched_code::sptr build(const block_plan& plan,
                              std::int64_t symbols,
                              int unit,
                              const nr_rate_matching& matching,
                              ldpc_config config)
{
    config.codewords = plan.blocks;
    config.data_bits = plan.block_bits;
    check_ldpc_config(config, 1);
    in_range("the coded bits in a frame",
             symbols * unit * std::ssize(matching.redundancy_versions), 1,
             limits::coded_bits);
    // Trying a 16-bit CRC after every iteration would let too many wrong words through.
    const crc_type last_crc = plan.blocks > 1 ? plan.block_crc : plan.transport_crc;
    const channel_code::sptr blocks =
        make_qc_code(nr_base_graph(plan.base_graph, plan.lifting()), config,
                     crc_bits(last_crc) == 24 ? last_crc : crc_type::none);

    const circular_buffer buffer = buffer_of(plan);
    std::vector<int> sent;
    for (const int version : matching.redundancy_versions)
        for (int block = 0; block < plan.blocks; ++block) {
            const auto bits = static_cast<int>((symbols + block) / plan.blocks * unit);
            const std::vector<int> selected = buffer.read(
                version, bits, block * static_cast<int>(buffer.indices.size()));
            // Clause 5.4.2.2: written by rows, one for each bit of a symbol.
            const int row_length = bits / matching.bits_per_symbol;
            for (int symbol = 0; symbol < row_length; ++symbol)
                for (int bit = symbol; bit < bits; bit += row_length)
                    sent.push_back(selected[bit]);
        }
    return std::make_shared<rate_matched_code>(
        with_crc(with_crc(blocks, plan.block_crc, plan.blocks), plan.transport_crc, 1),
        std::move(sent));
}

} // namespace

int nr_base_graph_for(int data_bits, double rate)
{
    return data_bits <= 292 || (data_bits <= 3824 && rate <= 0.67) || rate <= 0.25 ? 2
                                                                                   : 1;
}

void check_nr_word(int coded_bits, int data_bits)
{
    plan_words(coded_bits, data_bits, {}, 1);
}

bool nr_word_decodes(int coded_bits, int data_bits)
{
    return block_decodes(plan_words(coded_bits, data_bits, {}, 1), coded_bits, { 0 });
}

void check_nr_transport_block(int coded_bits, int data_bits)
{
    plan_transport_block(coded_bits, data_bits, {}, 1);
}

rate_matched_code::sptr nr_ldpc_code(int coded_bits,
                                     int data_bits,
                                     const nr_rate_matching& matching,
                                     ldpc_config config)
{
    const block_plan one = plan_words(coded_bits, data_bits, matching, 1);
    require_decodable(one, coded_bits / matching.bits_per_symbol,
                      matching.bits_per_symbol, matching.redundancy_versions);
    return build(plan_words(coded_bits, data_bits, matching, config.codewords),
                 config.codewords, coded_bits, matching, config);
}

rate_matched_code::sptr nr_transport_block(int coded_bits,
                                           int data_bits,
                                           const nr_rate_matching& matching,
                                           ldpc_config config,
                                           int layers)
{
    const block_plan plan = plan_transport_block(coded_bits, data_bits, matching, layers);
    const int unit = layers * matching.bits_per_symbol;
    require_decodable(plan, coded_bits / unit, unit, matching.redundancy_versions);
    return build(plan, coded_bits / unit, unit, matching, config);
}

} // namespace gr::iterlink
