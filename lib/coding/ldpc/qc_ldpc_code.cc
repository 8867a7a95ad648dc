// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

#include "coding/bit_slices.h"
#include "coding/ldpc/ldpc_checks.h"
#include "coding/ldpc/ldpc_decoder.h"
#include "coding/ldpc/qc_encoder.h"
#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class graph_code final : public channel_code
{
public:
    graph_code(ldpc_graph graph, std::size_t scratch_size, parity_encoder complete)
        : d_graph(std::make_shared<ldpc_graph>(std::move(graph))),
          d_scratch_size(scratch_size),
          d_complete(std::move(complete))
    {
    }

    int data_bits() const override
    {
        return d_graph->config.codewords * static_cast<int>(d_graph->data_indices.size());
    }
    int coded_bits() const override
    {
        return d_graph->config.codewords * static_cast<int>(d_graph->sent_bits());
    }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        require_size("data", data.size(), data_bits());
        require_size("coded", coded.size(), coded_bits());
        encode_in_slices(
            data, coded, d_graph->data_indices.size(), d_graph->sent_bits(),
            [&](auto in, auto out, int words) { encode_sliced(in, out, words); });
    }

    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override
    {
        std::vector<std::uint8_t> word(d_scratch_size);
        for (auto out = coded.begin(); !data.empty();
             data = data.subspan(d_graph->data_indices.size())) {
            d_graph->place_data(data, word);
            d_complete(word, frames);
            for (const ldpc_graph::run& each : d_graph->sent_runs)
                out = std::copy_n(&word[each.first], each.bits, out);
            out = std::fill_n(out, d_graph->trailing_zeros, 0);
        }
    }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override
    {
        return make_ldpc_decoder(d_graph, frames);
    }

    std::shared_ptr<const ldpc_graph> d_graph;
    std::size_t d_scratch_size;
    parity_encoder d_complete;
};

} // namespace

channel_code::sptr
make_graph_code(ldpc_graph graph, std::size_t scratch_size, parity_encoder complete)
{
    check_ldpc_config(graph.config, static_cast<std::int64_t>(graph.length));
    return std::make_shared<graph_code>(std::move(graph), scratch_size,
                                        std::move(complete));
}

channel_code::sptr
make_qc_code(const qc_matrix& matrix, const ldpc_config& config, crc_type crc)
{
    check_ldpc_config(config, std::int64_t{ matrix.block_columns() } * matrix.lifting());
    const auto encoder = std::make_shared<const qc_encoder>(matrix);
    return make_graph_code(
        { circulant_rows::of(matrix), config, encoder->free_columns(), crc },
        encoder->scratch_size(),
        [encoder](std::span<std::uint8_t> word, std::size_t slices) {
            encoder->complete(word, slices);
        });
}

channel_code::sptr qc_ldpc_code(const qc_matrix& matrix, const ldpc_config& config)
{
    return make_qc_code(matrix, config, crc_type::none);
}

} // namespace gr::iterlink
