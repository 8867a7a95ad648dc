// SPDX-License-Identifier: GPL-3.0-or-later
// The codes `ldpc:N,K` and `ldpc:FILE`.
#include "iteration/codes/code_families.h"
#include "util/checks.h"
#include "util/lists.h"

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

    bool has_fixed_words() const override { return true; }

    //! construct() is what refuses a K under 1.
    int word_data_bits() const override { return std::max(1, d_data_bits); }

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
    stored_ldpc(const std::string& text, parity_matrix matrix)
        : named_code(text),
          d_matrix(std::move(matrix))
    {
    }

    bool has_fixed_words() const override { return true; }

    //! Rows may depend on each other, so this takes Gaussian elimination.
    int word_data_bits() const override
    {
        std::call_once(d_ranked, [&] { d_data_bits = ldpc_code(d_matrix).data_bits(); });
        return d_data_bits;
    }

private:
    code_size measure(const code_options& options) const override
    {
        const std::int64_t words = options.codewords;
        return { words * word_data_bits(), words * d_matrix.columns() };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        return std::make_shared<ldpc_code>(d_matrix, options.for_ldpc());
    }

    parity_matrix d_matrix;
    mutable std::once_flag d_ranked;
    mutable int d_data_bits = 0;
};

} // namespace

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
    return std::make_shared<stored_ldpc>(text, parity_matrix::read_alist(argument));
}

} // namespace gr::iterlink::code_families
