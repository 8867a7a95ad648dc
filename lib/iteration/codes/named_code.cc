// SPDX-License-Identifier: GPL-3.0-or-later
#include "iteration/codes/named_code.h"

#include "util/checks.h"

namespace gr::iterlink {

std::vector<int> named_code::puncturing(const std::string& rate) const
{
    if (rate != "none")
        refuse("puncture needs a trellis code or a turbo code, not '{}'", d_text);
    return { 1 };
}

void named_code::check(const code_options& options) const
{
    if (options.codewords > 1 && !takes_codewords())
        refuse("codewords needs an LDPC, turbo or polar code, not '{}'", d_text);
    puncturing(options.puncture);
}

code_size named_code::size(const code_options& options) const
{
    check(options);
    return measure(options);
}

channel_code::sptr named_code::build(const code_options& options) const
{
    check(options);
    return construct(options);
}

} // namespace gr::iterlink
