// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gr::iterlink::peers {

//! A job that decodes one word with gr::fec::ldpc_decoder.
std::function<void()> gr_fec_ldpc(const std::string& alist_path,
                                  int iterations,
                                  const std::vector<float>& values);

} // namespace gr::iterlink::peers
