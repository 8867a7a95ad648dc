// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/awgn.h>

#include "blocks/support/ports.h"
#include "util/checks.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <atomic>

namespace gr::iterlink {
namespace {

class awgn_impl final : public awgn
{
public:
    awgn_impl(double ebn0_db, double bits_per_slot, int antennas, std::uint64_t seed)
        : gr::sync_block(
              "awgn",
              ports<sample>(in_range("antennas", antennas, 1, limits::antennas)),
              ports<sample>(antennas)),
          d_bits_per_slot(in_range("bits_per_slot", bits_per_slot, 1e-6, 1e6))
    {
        set_ebn0_db(ebn0_db);
        set_tag_propagation_policy(TPP_ONE_TO_ONE);
        widen_outputs(*this);
        for (int antenna = 0; antenna < antennas; ++antenna)
            d_noises.emplace_back(seed, antenna);
    }

    void set_ebn0_db(double ebn0_db) override
    {
        d_variance = noise_variance(ebn0_db) / d_bits_per_slot;
    }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& outputs) override
    {
        const auto in = port_spans<const sample>(inputs, items);
        const auto out = port_spans<sample>(outputs, items);
        for (std::size_t antenna = 0; antenna < out.size(); ++antenna) {
            std::copy(in[antenna].begin(), in[antenna].end(), out[antenna].begin());
            d_noises[antenna].add(out[antenna], d_variance);
        }
        return items;
    }

private:
    double d_bits_per_slot;
    std::atomic<double> d_variance;
    std::vector<gaussian_noise> d_noises;
};

} // namespace

awgn::sptr
awgn::make(double ebn0_db, double bits_per_slot, int antennas, std::uint64_t seed)
{
    return gnuradio::make_block_sptr<awgn_impl>(ebn0_db, bits_per_slot, antennas, seed);
}

} // namespace gr::iterlink
