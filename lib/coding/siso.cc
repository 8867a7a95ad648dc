// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/siso.h>

#include "util/checks.h"

namespace gr::iterlink {

void siso::update(const soft_io& io)
{
    const auto check = [](const char* name, std::size_t size, std::size_t expected) {
        if (size != 0)
            require_size(name, size, expected);
    };
    check("data_prior", io.data_prior.size(), data_size());
    check("coded_prior", io.coded_prior.size(), coded_size());
    check("data_extrinsic", io.data_extrinsic.size(), data_size());
    check("coded_extrinsic", io.coded_extrinsic.size(), coded_size());
    if (!io.coded_extrinsic.empty() && !gives_coded_extrinsic())
        refuse("a demapper gives no coded_extrinsic");
    compute(io);
}

} // namespace gr::iterlink
