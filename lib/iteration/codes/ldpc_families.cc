// SPDX-License-Identifier: GPL-3.0-or-later
// The codes `ldpc:N,K` and `ldpc:FILE`, and the LDPC codes of standards other than NR.
#include "coding/ldpc/matrix_files.h"
#include "iteration/codes/named_code.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/coding/ldpc/qc_ldpc_code.h>
#include <gnuradio/iterlink/coding/standards/standard_codes.h>

#include <functional>
#include <mutex>

namespace gr::iterlink::code_families {
namespace {

//! A code whose matrix is grown only when it is built.
class grown_ldpc final : public named_code
{
public:
    grown_ldpc(const std::string& text, const std::vector<int>& numbers)
        : named_code(text),
          d_length(numbers[0]),
          d_data_bits(numbers[1])
    {
        for (std::size_t index = 2; index < numbers.size(); index += 2)
            if (!d_columns_by_weight.emplace(numbers[index], numbers[index + 1]).second)
                refuse("code lists the weight {} twice", numbers[index]);
    }

    bool takes_codewords() const override { return true; }

    //! construct() is what refuses a K under 1.
    word_plan words_for(int data_bits) const override
    {
        return { data_bits, whole_words(data_bits, std::max(1, d_data_bits)) };
    }

private:
    code_size measure(const code_options& options) const override
    {
        const std::int64_t words = options.codewords;
        return { words * d_data_bits, words * d_length };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        return ldpc_code::of_size(d_length, d_data_bits, options.for_ldpc(),
                                  d_columns_by_weight);
    }

    int d_length;
    int d_data_bits;
    std::map<int, int> d_columns_by_weight;
};

class stored_ldpc final : public named_code
{
public:
    using builder = std::function<channel_code::sptr(const ldpc_config&)>;

    stored_ldpc(const std::string& text, builder build)
        : named_code(text),
          d_build(std::move(build))
    {
    }

    bool takes_codewords() const override { return true; }

    word_plan words_for(int data_bits) const override
    {
        return { data_bits, whole_words(data_bits, static_cast<int>(word().data_bits)) };
    }

private:
    //! Rows may depend on each other, so this takes Gaussian elimination.
    const code_size& word() const
    {
        std::call_once(d_ranked, [&] {
            const channel_code::sptr code = d_build({});
            d_word = { code->data_bits(), code->coded_bits() };
        });
        return d_word;
    }

    code_size measure(const code_options& options) const override
    {
        return { options.codewords * word().data_bits,
                 options.codewords * word().coded_bits };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        return d_build(options.for_ldpc());
    }

    builder d_build;
    mutable std::once_flag d_ranked;
    mutable code_size d_word;
};

//! A standard's code is built at once, so that a size that it lacks is refused here.
named_code::sptr standard_ldpc(const std::string& text, const stored_ldpc::builder& build)
{
    auto code = std::make_shared<stored_ldpc>(text, build);
    code->size({});
    return code;
}

named_code::sptr
of_size_and_rate(const std::string& text,
                 const std::string& argument,
                 channel_code::sptr (*build)(int, std::string_view, ldpc_config))
{
    const std::vector<std::string> parts = split_list(argument);
    if (parts.size() != 2)
        refuse("this code takes a size and a rate such as 1/2 after its colon, not '{}'",
               argument);
    return standard_ldpc(
        text, [=, bits = parse_numbers("code", parts[0])[0]](const ldpc_config& config) {
            return build(bits, parts[1], config);
        });
}

} // namespace

named_code::sptr dvb_s2(const std::string& text, const std::string& argument)
{
    return of_size_and_rate(text, argument, dvb_s2_code);
}

named_code::sptr wifi(const std::string& text, const std::string& argument)
{
    return of_size_and_rate(text, argument, wifi_code);
}

named_code::sptr ar4ja(const std::string& text, const std::string& argument)
{
    return of_size_and_rate(text, argument, ar4ja_code);
}

named_code::sptr ccsds_c2(const std::string& text, const std::string& /*argument*/)
{
    return standard_ldpc(text, ccsds_c2_code);
}

named_code::sptr ccsds_telecommand(const std::string& text, const std::string& argument)
{
    const std::vector<int> numbers = parse_numbers("code", argument);
    if (numbers.size() != 1)
        refuse("this code takes one number after its colon, not '{}'", argument);
    return standard_ldpc(text, std::bind_front(ccsds_telecommand_code, numbers[0]));
}

named_code::sptr ldpc_of_size(const std::string& text, const std::string& argument)
{
    const std::vector<int> numbers = parse_numbers("code", argument);
    if (numbers.size() % 2 != 0)
        refuse("this code takes two numbers after its colon, and then a weight and a "
               "count for any columns not of weight 3, not '{}'",
               argument);
    return std::make_shared<grown_ldpc>(text, numbers);
}

named_code::sptr ldpc_file(const std::string& text, const std::string& argument)
{
    const auto quasi_cyclic = [&](const qc_matrix& blocks) {
        return std::make_shared<stored_ldpc>(text, [blocks](const ldpc_config& config) {
            return qc_ldpc_code(blocks, config);
        });
    };
    if (format_by_name(argument) == matrix_format::quasi_cyclic)
        return quasi_cyclic(qc_matrix::read(argument));
    // Many standards' alist files are quasi-cyclic. Their own decoder is far faster, once
    // a block fills a vector.
    constexpr int least_lifting = 16;
    const parity_matrix matrix = parity_matrix::read_alist(argument);
    if (const std::optional<qc_matrix> blocks = qc_matrix::find_in(matrix, least_lifting))
        return quasi_cyclic(*blocks);
    return std::make_shared<stored_ldpc>(text, [matrix](const ldpc_config& config) {
        return std::make_shared<ldpc_code>(matrix, config);
    });
}

} // namespace gr::iterlink::code_families
