// SPDX-License-Identifier: GPL-3.0-or-later
// The codes `nr-ldpc:N,K`, `nr-tb:N,K` and `nr-polar:N,K`. Redundancy versions may follow
// the first two.
#include "coding/circular_buffer.h"
#include "coding/nr/nr_sizes.h"
#include "iteration/codes/named_code.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/coding/nr/nr_codes.h>
#include <gnuradio/iterlink/coding/polar/polar_code.h>

namespace gr::iterlink::code_families {
namespace {

class named_nr final : public named_code
{
public:
    named_nr(const std::string& text, const std::string& argument, bool transport_block)
        : named_code(text),
          d_transport_block(transport_block)
    {
        const std::vector<int> numbers = parse_numbers("code", argument);
        if (numbers.size() < 2)
            refuse(
                "this code takes its coded bits and its data bits after its colon, and "
                "then any redundancy versions, not '{}'",
                argument);
        d_coded_bits = numbers[0];
        d_data_bits = numbers[1];
        if (numbers.size() > 2)
            d_matching.redundancy_versions.assign(numbers.begin() + 2, numbers.end());
        check_redundancy_versions(d_matching.redundancy_versions);
        (transport_block ? check_nr_transport_block : check_nr_word)(d_coded_bits,
                                                                     d_data_bits);
    }

    bool takes_codewords() const override { return !d_transport_block; }

    word_plan words_for(int data_bits) const override
    {
        return { data_bits, d_transport_block ? 1 : whole_words(data_bits, d_data_bits) };
    }

private:
    code_size measure(const code_options& options) const override
    {
        const std::int64_t words = options.codewords;
        return { words * d_data_bits,
                 words * d_coded_bits * std::ssize(d_matching.redundancy_versions) };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        nr_rate_matching matching = d_matching;
        matching.bits_per_symbol = options.bits_per_symbol;
        if (d_transport_block)
            return nr_transport_block(d_coded_bits, d_data_bits, matching,
                                      options.for_ldpc());
        return nr_ldpc_code(d_coded_bits, d_data_bits, matching, options.for_ldpc());
    }

    bool d_transport_block;
    int d_coded_bits = 0;
    int d_data_bits = 0;
    nr_rate_matching d_matching;
};

class named_polar final : public named_code
{
public:
    named_polar(const std::string& text, int coded_bits, int data_bits)
        : named_code(text),
          d_coded_bits(coded_bits),
          d_data_bits(data_bits)
    {
        nr_polar_code(coded_bits, data_bits);
    }

    bool takes_codewords() const override { return true; }

    word_plan words_for(int data_bits) const override
    {
        return { data_bits, whole_words(data_bits, d_data_bits) };
    }

private:
    code_size measure(const code_options& options) const override
    {
        const std::int64_t words = options.codewords;
        return { words * d_data_bits, words * d_coded_bits };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        return nr_polar_code(d_coded_bits, d_data_bits, options.list, options.codewords);
    }

    int d_coded_bits;
    int d_data_bits;
};

} // namespace

named_code::sptr nr_polar(const std::string& text, const std::string& argument)
{
    const std::vector<int> numbers = parse_numbers("code", argument);
    if (numbers.size() != 2)
        refuse(
            "this code takes its coded bits and its data bits after its colon, not '{}'",
            argument);
    return std::make_shared<named_polar>(text, numbers[0], numbers[1]);
}

named_code::sptr nr_word(const std::string& text, const std::string& argument)
{
    return std::make_shared<named_nr>(text, argument, false);
}

named_code::sptr nr_transport(const std::string& text, const std::string& argument)
{
    return std::make_shared<named_nr>(text, argument, true);
}

} // namespace gr::iterlink::code_families
