// SPDX-License-Identifier: GPL-3.0-or-later
// The codes `conv:`, `rsc:`, `tail-biting:` and `fsm:`, with their puncturing.
#include "iteration/codes/named_code.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/coding/punctured_code.h>
#include <gnuradio/iterlink/coding/trellis/tail_biting_code.h>
#include <gnuradio/iterlink/coding/trellis/trellis_code.h>

#include <numeric>

namespace gr::iterlink::code_families {
namespace {

//! How many of the first `bits` coded bits the repeating pattern keeps.
std::int64_t bits_kept(const std::vector<int>& pattern, std::int64_t bits)
{
    return bits / std::ssize(pattern) * std::reduce(pattern.begin(), pattern.end()) +
           std::reduce(pattern.begin(), pattern.begin() + bits % std::ssize(pattern));
}

class named_trellis : public named_code
{
public:
    named_trellis(const std::string& text, trellis graph, bool systematic = false)
        : named_code(text),
          d_graph(std::move(graph)),
          d_systematic(systematic)
    {
    }

    const trellis* graph() const override { return &d_graph; }

    std::vector<int> puncturing(const std::string& rate) const override
    {
        // The usual patterns for (133, 171). IEEE 802.11 has those of 2/3, 3/4 and 5/6.
        static const std::map<std::string, std::string> patterns{
            { "2/3", "1110" },         { "3/4", "111001" },
            { "4/5", "11101010" },     { "5/6", "1110011001" },
            { "6/7", "111010011001" }, { "7/8", "11101010011001" }
        };
        if (rate == "none")
            return { 1 };
        if (d_graph.data_bits() != 1 || d_graph.coded_bits() != 2)
            refuse("puncture needs a code of rate 1/2, not '{}'", text());
        if (rate == "1/2")
            return { 1 };

        const std::string& marks = patterns.at(rate);
        std::vector<int> pattern;
        if (!d_systematic) {
            for (const char mark : marks)
                pattern.push_back(mark - '0');
            return pattern;
        }
        // A systematic code keeps all its data bits, and two parity bits in each period.
        // Evenly spaced ones can fall in step with the period of the feedback polynomial,
        // and would then check nothing.
        for (std::size_t step = 0; step < marks.size(); ++step)
            pattern.insert(pattern.end(),
                           { 1, step == 0 || step == marks.size() / 2 + 1 ? 1 : 0 });
        return pattern;
    }

private:
    int steps_for(const code_options& options) const
    {
        return (options.data_bits + d_graph.data_bits() - 1) / d_graph.data_bits();
    }

    code_size measure(const code_options& options) const override
    {
        const std::int64_t steps = steps_for(options);
        return { steps * d_graph.data_bits(),
                 bits_kept(puncturing(options.puncture),
                           steps * d_graph.coded_bits() + tail_bits()) };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        const std::vector<int> pattern = puncturing(options.puncture);
        if (pattern.size() == 1)
            return unpunctured(options, 0);

        // The state metrics of a punctured code converge more slowly, so the BCJR
        // warm-up grows as 1 / (1 - rate).
        const int sent = std::reduce(pattern.begin(), pattern.end());
        const int warm_up =
            bcjr_warm_up(d_graph) * sent / (2 * sent - static_cast<int>(pattern.size()));
        return std::make_shared<punctured_code>(unpunctured(options, warm_up), pattern);
    }

    virtual int tail_bits() const
    {
        // The tail does not depend on the length, so a frame of one step shows it.
        return trellis_code(d_graph, d_graph.data_bits()).coded_bits() -
               d_graph.coded_bits();
    }

    virtual channel_code::sptr unpunctured(const code_options& options, int warm_up) const
    {
        return std::make_shared<trellis_code>(
            d_graph, steps_for(options) * d_graph.data_bits(), options.bcjr, warm_up);
    }

    trellis d_graph;
    bool d_systematic;
};

class named_tail_biting final : public named_trellis
{
public:
    named_tail_biting(const std::string& text, std::vector<int> generators)
        : named_trellis(text, trellis::convolutional(generators)),
          d_generators(std::move(generators))
    {
    }

private:
    int tail_bits() const override { return 0; }

    channel_code::sptr unpunctured(const code_options& options,
                                   int warm_up) const override
    {
        return tail_biting_code(d_generators, options.data_bits, options.bcjr, warm_up);
    }

    std::vector<int> d_generators;
};

} // namespace

named_code::sptr tail_biting(const std::string& text, const std::string& argument)
{
    return std::make_shared<named_tail_biting>(text, parse_numbers("code", argument, 8));
}

named_code::sptr feed_forward(const std::string& text, const std::string& argument)
{
    return std::make_shared<named_trellis>(
        text, trellis::convolutional(parse_numbers("code", argument, 8)));
}

named_code::sptr recursive(const std::string& text, const std::string& argument)
{
    const std::vector<int> taps = parse_numbers("code", argument, 8);
    if (taps.size() != 2)
        refuse("this code takes two numbers after its colon, not '{}'", argument);
    return std::make_shared<named_trellis>(text, trellis::rsc(taps[0], taps[1]), true);
}

named_code::sptr fsm_file(const std::string& text, const std::string& argument)
{
    return std::make_shared<named_trellis>(text, trellis::read_fsm(argument));
}

} // namespace gr::iterlink::code_families
