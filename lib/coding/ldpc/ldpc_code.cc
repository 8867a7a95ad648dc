// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>

#include "coding/bit_slices.h"
#include "coding/ldpc/ldpc_checks.h"
#include "coding/ldpc/ldpc_decoder.h"
#include "coding/ldpc/ldpc_encoder.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {

message_precision precision_named(std::string_view name)
{
    constexpr std::array<std::string_view, 4> names{ "auto", "8", "16", "float" };
    const auto* found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
        refuse("precision must be auto, 8, 16 or float, not '{}'", name);
    return static_cast<message_precision>(found - names.begin());
}

struct ldpc_code::tables {
    ldpc_encoder encoder;
    ldpc_graph graph;
};

ldpc_code::ldpc_code(const parity_matrix& matrix, const ldpc_config& config)
{
    check_ldpc_config(config, matrix.columns());
    ldpc_encoder encoder(matrix);
    ldpc_graph graph(matrix, config, encoder.free_columns());
    d_tables = std::make_shared<tables>(tables{ std::move(encoder), std::move(graph) });
}

std::shared_ptr<ldpc_code> ldpc_code::of_size(int length,
                                              int data_bits,
                                              ldpc_config config,
                                              const std::map<int, int>& others)
{
    check_ldpc_config(config,
                      in_range("the LDPC length", length, 2, limits::ldpc_length));
    config.data_bits = in_range("the LDPC code's data bits", data_bits, 1, length - 1);
    const int checks = length - data_bits;
    if (others.empty())
        return std::make_shared<ldpc_code>(
            parity_matrix::progressive_edge_growth(length, checks, std::min(3, checks)),
            config);
    std::vector<int> weights;
    for (const auto& [weight, count] : others)
        weights.insert(weights.end(),
                       in_range("the columns of one weight", count, 0,
                                length - static_cast<int>(weights.size())),
                       weight);
    weights.resize(length, 3);
    std::sort(weights.rbegin(), weights.rend());
    return std::make_shared<ldpc_code>(parity_matrix::irregular(weights, checks), config);
}

int ldpc_code::data_bits() const
{
    return d_tables->graph.config.codewords * static_cast<int>(data_places().size());
}

int ldpc_code::coded_bits() const
{
    return d_tables->graph.config.codewords * static_cast<int>(d_tables->graph.length);
}

const std::vector<int>& ldpc_code::data_places() const
{
    return d_tables->graph.data_indices;
}

void ldpc_code::encode(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded) const
{
    require_size("data", data.size(), data_bits());
    require_size("coded", coded.size(), coded_bits());
    encode_in_slices(
        data, coded, data_places().size(), d_tables->graph.length,
        [&](auto in, auto out, int words) { encode_sliced(in, out, words); });
}

void ldpc_code::encode_sliced(std::span<const std::uint8_t> data,
                              std::span<std::uint8_t> coded,
                              int frames) const
{
    const std::span<const int> indices = data_places();
    const std::size_t length = d_tables->graph.length;
    std::vector<std::uint8_t> word(d_tables->encoder.scratch_size());
    for (auto out = coded.begin(); !data.empty(); data = data.subspan(indices.size())) {
        d_tables->graph.place_data(data, word);
        d_tables->encoder.complete(word, frames);
        out = std::copy_n(word.begin(), length, out);
    }
}

std::unique_ptr<siso> ldpc_code::decoder_for(std::size_t frames) const
{
    return make_ldpc_decoder({ d_tables, &d_tables->graph }, frames);
}

} // namespace gr::iterlink
