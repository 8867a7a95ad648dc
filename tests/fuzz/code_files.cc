// SPDX-License-Identifier: GPL-3.0-or-later
// The input is a codebook, a .qc file, an alist file, and then an FSM file.
#include "harness.h"

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>
#include <gnuradio/iterlink/coding/source/variable_length_code.h>
#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <optional>

using namespace gr::iterlink;

static std::string path_of(std::span<const std::uint8_t> text)
{
    static const int file = memfd_create("code", 0);
    require(ftruncate(file, 0) == 0 &&
            pwrite(file, text.data(), text.size(), 0) == std::ssize(text));
    return "/proc/self/fd/" + std::to_string(file);
}

static std::vector<std::uint8_t> encode_and_decode(const channel_code& code)
{
    std::vector<std::uint8_t> coded(code.coded_bits());
    code.encode(std::vector<std::uint8_t>(code.data_bits(), 1), coded);
    const std::vector<float> priors(coded.begin(), coded.end());
    std::vector<float> llrs(code.data_bits());
    code.make_decoder()->update({ .coded_prior = priors, .data_extrinsic = llrs });
    require(std::all_of(llrs.begin(), llrs.end(),
                        [](float llr) { return std::abs(llr) <= 30; }));
    return coded;
}

void try_input(std::span<const std::uint8_t> input)
{
    const std::string path = path_of(input);
    try {
        require(variable_length_code::read(path).mean_length() > 0.99);
    } catch (const std::invalid_argument&) {
    }
    try {
        const qc_matrix blocks = qc_matrix::read(path);
        // A few bytes can describe a matrix that takes long to invert.
        if (blocks.lifting() < 200)
            for (const auto rule :
                 { ldpc_algorithm::sum_product, ldpc_algorithm::min_sum })
                encode_and_decode(
                    *qc_ldpc_code(blocks, { .algorithm = rule, .codewords = 3 }));
    } catch (const std::invalid_argument&) {
    }
    std::optional<parity_matrix> matrix;
    try {
        matrix = parity_matrix::read_alist(path);
    } catch (const std::invalid_argument&) {
        encode_and_decode(trellis_code(trellis::read_fsm(path), 12));
        return;
    }
    const std::string text = matrix->alist();
    require(matrix == parity_matrix::read_alist(
                          path_of(std::vector<std::uint8_t>(text.begin(), text.end()))));
    const std::vector<std::uint8_t> word = encode_and_decode(ldpc_code(*matrix));
    for (const auto& row : matrix->rows())
        require(std::count_if(row.begin(), row.end(),
                              [&](int column) { return word[column] != 0; }) %
                    2 ==
                0);
}
