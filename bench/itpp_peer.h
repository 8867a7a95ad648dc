// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gr::iterlink::peers {

//! A job that runs one pass of IT++'s SISO module over a frame of a rate-1/2 code.
std::function<void()> itpp_pass(bool recursive,
                                int first_polynomial,
                                int second_polynomial,
                                bool exact,
                                const std::vector<float>& coded_prior);

//! A job that decodes one word with IT++'s LDPC decoder.
std::function<void()>
itpp_ldpc(const std::string& alist_path, int iterations, const std::vector<float>& llrs);

//! A job that decodes one word of LTE's turbo code, from 3 K + 12 LLRs.
std::function<void()>
itpp_turbo(bool exact, int iterations, const std::vector<float>& llrs);

} // namespace gr::iterlink::peers
