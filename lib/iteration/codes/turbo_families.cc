// SPDX-License-Identifier: GPL-3.0-or-later
// The codes `turbo:FEEDBACK,FORWARD`, `turbo:lte` and `turbo:ccsds`. A rate may follow
// each, and redundancy versions may follow the rate of the first two.
#include "coding/circular_buffer.h"
#include "coding/turbo/turbo_sizes.h"
#include "iteration/codes/named_code.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <optional>

namespace gr::iterlink::code_families {
namespace {

struct code_rate {
    std::int64_t data_bits;
    std::int64_t coded_bits;

    static code_rate parse(const std::string& text)
    {
        const std::vector<std::string> parts = split_list(text, '/');
        const auto is_count = [](const std::string& part) {
            return !part.empty() && part.size() < 9 &&
                   part.find_first_not_of("0123456789") == std::string::npos &&
                   std::stoi(part) > 0;
        };
        if (parts.size() != 2 || !is_count(parts[0]) || !is_count(parts[1]))
            refuse("a turbo code's rate must be a fraction such as 1/2, not '{}'", text);
        return { std::stoi(parts[0]), std::stoi(parts[1]) };
    }
};

class named_turbo : public named_code
{
public:
    //! `options` is what follows the code's own name: its rate and redundancy versions.
    named_turbo(const std::string& text, std::span<const std::string> options)
        : named_code(text)
    {
        if (options.empty())
            return;
        d_rate = code_rate::parse(options[0]);
        if (options.size() > 1)
            d_versions.clear();
        for (const std::string& version : options.subspan(1))
            d_versions.push_back(parse_numbers("code", version)[0]);
        check_redundancy_versions(d_versions);
    }

    bool takes_codewords() const override { return true; }

    std::vector<int> puncturing(const std::string& rate) const override
    {
        if (rate != "none" && d_rate)
            refuse("'{}' has a rate already, so puncture must be none", text());
        return { 1 };
    }

    word_plan words_for(int data_bits) const override
    {
        const std::vector<int> all = sizes();
        if (all.empty())
            return { data_bits, 1 };
        const int words = whole_words(data_bits, all.back());
        return { *std::lower_bound(all.begin(), all.end(), whole_words(data_bits, words)),
                 words };
    }

    int data_bits_within(int coded_bits, const std::string& puncture) const override
    {
        const std::vector<int> all = sizes();
        const int least = all.empty() ? 1 : all.front();
        for (int bits = coded_bits; bits > least; --bits)
            if ((all.empty() || std::binary_search(all.begin(), all.end(), bits)) &&
                word_bits(bits, rate_for(puncture)) * std::ssize(d_versions) <=
                    coded_bits)
                return bits;
        return least;
    }

protected:
    using optional_rate = std::optional<code_rate>;

    optional_rate rate_for(const std::string& puncture) const
    {
        return puncture == "none" ? d_rate : code_rate::parse(puncture);
    }

    static turbo_config config_of(const code_options& options)
    {
        return { options.iterations, options.bcjr, options.stop_early,
                 options.codewords };
    }

    const std::vector<int>& versions() const { return d_versions; }

private:
    //! The data bits that a word can have, in increasing order. Empty if it can have any.
    virtual std::vector<int> sizes() const = 0;
    //! The bits of one transmission of a word.
    virtual std::int64_t word_bits(int data_bits, const optional_rate& rate) const = 0;
    //! Throws unless the code has such a word.
    virtual void check_word(int data_bits, const optional_rate& rate) const = 0;

    code_size measure(const code_options& options) const override
    {
        const optional_rate rate = rate_for(options.puncture);
        check_word(options.data_bits, rate);
        const std::int64_t words = options.codewords;
        return { words * options.data_bits,
                 words * word_bits(options.data_bits, rate) * std::ssize(d_versions) };
    }

    optional_rate d_rate;
    std::vector<int> d_versions{ 0 };
};

//! Two like encoders, and LTE's rate matching.
class symmetric_turbo final : public named_turbo
{
public:
    symmetric_turbo(const std::string& text,
                    std::span<const std::string> options,
                    int feedback,
                    int forward,
                    bool lte)
        : named_turbo(text, options),
          d_feedback(feedback),
          d_forward(forward),
          d_memory(check_turbo_polynomials(feedback, forward)),
          d_lte(lte)
    {
    }

private:
    std::vector<int> sizes() const override
    {
        return d_lte ? lte_turbo_sizes() : std::vector<int>();
    }

    std::int64_t word_bits(int data_bits, const optional_rate& rate) const override
    {
        if (!rate)
            return unpunctured_turbo_bits(data_bits, d_memory);
        return (data_bits * rate->coded_bits + rate->data_bits - 1) / rate->data_bits;
    }

    void check_word(int data_bits, const optional_rate& rate) const override
    {
        if (d_lte)
            check_lte_size(data_bits);
        const std::int64_t bits = word_bits(data_bits, rate);
        in_range("the coded bits in a frame", bits, 1, limits::coded_bits);
        check_rate("a turbo code", data_bits, bits, highest_turbo_rate_percent);
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        const optional_rate rate = rate_for(options.puncture);
        check_word(options.data_bits, rate);
        const turbo_rate_matching matching{
            rate ? static_cast<int>(word_bits(options.data_bits, rate)) : 0, versions()
        };
        if (d_lte)
            return lte_turbo_code(options.data_bits, matching, config_of(options));
        return turbo_code(d_feedback, d_forward, options.data_bits, matching,
                          config_of(options));
    }

    int d_feedback;
    int d_forward;
    int d_memory;
    bool d_lte;
};

class ccsds_turbo final : public named_turbo
{
public:
    using named_turbo::named_turbo;

private:
    static int inverse_of(const optional_rate& rate)
    {
        if (rate && rate->coded_bits % rate->data_bits != 0)
            refuse("CCSDS has turbo codes of rate 1/2, 1/3, 1/4 and 1/6, not {}/{}",
                   rate->data_bits, rate->coded_bits);
        return rate ? static_cast<int>(rate->coded_bits / rate->data_bits) : 3;
    }

    std::vector<int> sizes() const override
    {
        return { ccsds_turbo_sizes.begin(), ccsds_turbo_sizes.end() };
    }

    std::int64_t word_bits(int data_bits, const optional_rate& rate) const override
    {
        return std::int64_t{ data_bits + ccsds_tail_steps } * inverse_of(rate);
    }

    void check_word(int data_bits, const optional_rate& rate) const override
    {
        check_ccsds_size(data_bits, inverse_of(rate));
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        return ccsds_turbo_code(options.data_bits, inverse_of(rate_for(options.puncture)),
                                config_of(options));
    }
};

} // namespace

named_code::sptr turbo(const std::string& text, const std::string& argument)
{
    const std::vector<std::string> items = split_list(argument);
    const auto from = [&](std::size_t first) { return std::span(items).subspan(first); };
    if (items[0] == "lte")
        return std::make_shared<symmetric_turbo>(text, from(1), lte_feedback, lte_forward,
                                                 true);
    if (items[0] == "ccsds" && items.size() > 2)
        refuse("turbo:ccsds takes a rate, but no redundancy versions");
    if (items[0] == "ccsds")
        return std::make_shared<ccsds_turbo>(text, from(1));
    if (items.size() < 2 || items[0].find_first_of("0123456789") != 0)
        refuse("a turbo code must be turbo:lte, turbo:ccsds or turbo:FEEDBACK,FORWARD "
               "such as turbo:13,15, not '{}'",
               text);
    const std::vector<int> taps = parse_numbers("code", items[0] + "," + items[1], 8);
    return std::make_shared<symmetric_turbo>(text, from(2), taps[0], taps[1], false);
}

} // namespace gr::iterlink::code_families
