// SPDX-License-Identifier: GPL-3.0-or-later
// The codes `none` and `ra:REPEAT`.
#include "iteration/codes/named_code.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/iteration/repeat_accumulate_code.h>

namespace gr::iterlink::code_families {
namespace {

class named_repetition final : public named_code
{
public:
    named_repetition(const std::string& text, int repeats, bool accumulated)
        : named_code(text),
          d_repeats(repeats),
          d_accumulated(accumulated)
    {
    }

private:
    code_size measure(const code_options& options) const override
    {
        return { options.data_bits, std::int64_t{ options.data_bits } * d_repeats };
    }

    channel_code::sptr construct(const code_options& options) const override
    {
        if (!d_accumulated)
            return std::make_shared<repetition_code>(options.data_bits, d_repeats);
        return std::make_shared<repeat_accumulate_code>(
            options.data_bits, d_repeats, options.iterations, options.stop_early);
    }

    int d_repeats;
    bool d_accumulated;
};

} // namespace

named_code::sptr uncoded(const std::string& text, const std::string& /*argument*/)
{
    return std::make_shared<named_repetition>(text, 1, false);
}

named_code::sptr repeat_accumulate(const std::string& text, const std::string& argument)
{
    const std::vector<int> numbers = parse_numbers("code", argument);
    if (numbers.size() != 1)
        refuse("this code takes one number after its colon, not '{}'", argument);
    return std::make_shared<named_repetition>(text, numbers[0], true);
}

} // namespace gr::iterlink::code_families
