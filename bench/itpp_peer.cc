// SPDX-License-Identifier: GPL-3.0-or-later
#include "itpp_peer.h"

#include <itpp/comm/ldpc.h>
#include <itpp/comm/siso.h>
#include <itpp/comm/turbo.h>

#include <algorithm>
#include <bit>
#include <memory>

namespace gr::iterlink::peers {

std::function<void()> itpp_pass(bool recursive,
                                int first_polynomial,
                                int second_polynomial,
                                bool exact,
                                const std::vector<float>& coded_prior)
{
    auto siso = std::make_shared<itpp::SISO>();
    itpp::ivec polynomials(2);
    polynomials[0] = first_polynomial;
    polynomials[1] = second_polynomial;
    siso->set_generators(polynomials, static_cast<int>(std::bit_width(
                                          static_cast<unsigned>(first_polynomial))));
    siso->set_map_metric(exact ? "logMAP" : "maxlogMAP");

    itpp::vec coded(static_cast<int>(coded_prior.size()));
    std::copy(coded_prior.begin(), coded_prior.end(), coded._data());
    const itpp::vec data = itpp::zeros(coded.size() / 2);
    return [=] {
        itpp::vec coded_extrinsic;
        itpp::vec data_extrinsic;
        if (recursive)
            siso->rsc(coded_extrinsic, data_extrinsic, coded, data, false);
        else
            siso->nsc(coded_extrinsic, data_extrinsic, coded, data, false);
    };
}

std::function<void()>
itpp_ldpc(const std::string& alist_path, int iterations, const std::vector<float>& llrs)
{
    const itpp::LDPC_Parity matrix(alist_path, "alist");
    auto code = std::make_shared<itpp::LDPC_Code>(&matrix);
    code->set_exit_conditions(iterations, false, false);
    itpp::vec values(static_cast<int>(llrs.size()));
    std::copy(llrs.begin(), llrs.end(), values._data());
    const itpp::QLLRvec quantised = code->get_llrcalc().to_qllr(values);
    return [=] {
        itpp::QLLRvec decoded;
        code->bp_decode(quantised, decoded);
    };
}

std::function<void()>
itpp_turbo(bool exact, int iterations, const std::vector<float>& llrs)
{
    itpp::vec values(static_cast<int>(llrs.size()));
    std::copy(llrs.begin(), llrs.end(), values._data());
    const itpp::ivec polynomials("013 015");
    auto code = std::make_shared<itpp::Turbo_Codec>();
    code->set_parameters(polynomials, polynomials, 4,
                         itpp::lte_turbo_interleaver_sequence(values.size() / 3 - 4),
                         iterations, exact ? "MAP" : "LOGMAX", exact ? 1 : 0.75);
    code->set_scaling_factor(1);
    return [=] {
        itpp::bvec decoded;
        code->decode(values, decoded);
    };
}

} // namespace gr::iterlink::peers
