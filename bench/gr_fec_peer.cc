// SPDX-License-Identifier: GPL-3.0-or-later
#include "gr_fec_peer.h"

#include <gnuradio/fec/ldpc_decoder.h>

namespace gr::iterlink::peers {

std::function<void()> gr_fec_ldpc(const std::string& alist_path,
                                  int iterations,
                                  const std::vector<float>& values)
{
    const auto decoder = fec::ldpc_decoder::make(alist_path, 1.4F, iterations);
    return [decoder, iterations, in = values,
            out = std::vector<unsigned char>(values.size())]() mutable {
        decoder->generic_work(in.data(), out.data());
        if (static_cast<int>(decoder->get_iterations()) < iterations)
            throw std::runtime_error("gr-fec stopped early, so its time means nothing");
    };
}

} // namespace gr::iterlink::peers
