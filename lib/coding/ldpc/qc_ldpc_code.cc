// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>

#include "coding/bit_slices.h"
#include "coding/ldpc/ldpc_checks.h"
#include "coding/ldpc/ldpc_decoder.h"
#include "coding/ldpc/qc_decoder.h"
#include "coding/ldpc/qc_encoder.h"
#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

qc_layout layout_of(const qc_matrix& matrix,
                    const ldpc_config& config,
                    crc_type crc,
                    const std::vector<int>& free_columns)
{
    const auto data_end =
        free_columns.begin() + data_bits_among(free_columns, config,
                                               matrix.shifts().size() * matrix.lifting(),
                                               matrix.block_columns() * matrix.lifting());
    std::vector<int> sent_columns;
    for (int column = 0; column < matrix.block_columns(); ++column)
        if (!std::binary_search(matrix.punctured().begin(), matrix.punctured().end(),
                                column))
            sent_columns.push_back(column);
    return { matrix,
             config,
             crc,
             { free_columns.begin(), data_end },
             { data_end, free_columns.end() },
             std::move(sent_columns) };
}

class quasi_cyclic_code final : public channel_code
{
public:
    quasi_cyclic_code(const qc_matrix& matrix, const ldpc_config& config, crc_type crc)
        : d_encoder(matrix),
          d_layout(std::make_shared<qc_layout>(
              layout_of(matrix, config, crc, d_encoder.free_columns())))
    {
    }

    int data_bits() const override
    {
        return d_layout->config.codewords *
               static_cast<int>(d_layout->data_indices.size());
    }
    int coded_bits() const override
    {
        return d_layout->config.codewords * static_cast<int>(d_layout->sent_bits());
    }

    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        require_size("data", data.size(), data_bits());
        require_size("coded", coded.size(), coded_bits());
        encode_in_slices(
            data, coded, d_layout->data_indices.size(), d_layout->sent_bits(),
            [&](auto in, auto out, int words) { encode_sliced(in, out, words); });
    }

    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override
    {
        const std::vector<int>& indices = d_layout->data_indices;
        const std::size_t lifting = d_layout->matrix.lifting();
        std::vector<std::uint8_t> word;
        for (auto out = coded.begin(); !data.empty();
             data = data.subspan(indices.size())) {
            word.assign(d_encoder.scratch_size(), 0);
            if (d_layout->data_come_first())
                std::copy_n(data.begin(), indices.size(), word.begin());
            else
                for (std::size_t bit = 0; bit < indices.size(); ++bit)
                    word[indices[bit]] = data[bit];
            d_encoder.complete(word, frames);
            for (const int column : d_layout->sent_columns)
                out = std::copy_n(&word[column * lifting], lifting, out);
        }
    }

    std::unique_ptr<siso> make_decoder() const override
    {
        return make_qc_decoder(d_layout);
    }

    //! Blocks that hardly fill the lanes are decoded faster as a batch of plain matrices.
    std::unique_ptr<batch_siso> make_batch_decoder(std::size_t lanes) const override
    {
        constexpr int filling_lifting = 64;
        const qc_matrix& matrix = d_layout->matrix;
        if (matrix.lifting() >= filling_lifting || !matrix.punctured().empty() ||
            d_layout->crc != crc_type::none)
            return nullptr;
        return make_ldpc_batch(std::make_shared<ldpc_layout>(matrix.expanded(),
                                                             d_layout->config,
                                                             d_encoder.free_columns()),
                               lanes);
    }

private:
    qc_encoder d_encoder;
    std::shared_ptr<const qc_layout> d_layout;
};

} // namespace

channel_code::sptr
make_qc_code(const qc_matrix& matrix, const ldpc_config& config, crc_type crc)
{
    check_ldpc_config(config, std::int64_t{ matrix.block_columns() } * matrix.lifting());
    return std::make_shared<quasi_cyclic_code>(matrix, config, crc);
}

channel_code::sptr qc_ldpc_code(const qc_matrix& matrix, const ldpc_config& config)
{
    return make_qc_code(matrix, config, crc_type::none);
}

} // namespace gr::iterlink
