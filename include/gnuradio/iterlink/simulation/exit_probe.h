// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace gr::iterlink {

struct loop_parts;

/*!
 * Measures the mutual information that a link's stages pass on, in bits a bit. Unlike a
 * receiver it knows what was sent, and makes Gaussian priors from that.
 *
 * The outermost loop is an inner stage and one outer decoder for each level. Only a
 * multilevel code has several. Every measurement starts its stage afresh.
 */
class ITERLINK_API exit_probe
{
public:
    struct decoded {
        double information = 0;
        double ber = 0; //!< as the data's own LLRs expect it
    };

    explicit exit_probe(loop_parts parts);
    ~exit_probe();

    //! 0 for a link without such a loop, which has only its demapper and capacities.
    int levels() const;

    //! Sends the frames, of at least `bits` coded bits, that all measurements are then
    //! made on.
    void send(double snr_db, std::uint64_t seed, int bits = 1 << 17);

    double demapper(double prior);
    //! For each level.
    std::vector<double> inner(const std::vector<double>& priors);
    decoded outer(int level, double prior);

    //! After the link's passes, if each stage's output were Gaussian.
    double predicted_ber();
    //! Of the real loop: for each level and pass, what the inner and the outer stage
    //! gave.
    std::vector<std::vector<std::array<double, 2>>> trajectory();

    //! Of each bit of a label, given the bits before it.
    std::vector<double> level_capacities();
    //! Labels a time slot, which turns their sum into the capacity of the coded
    //! modulation.
    double labels_per_slot() const;

    /*!
     * Good labellings for this outer decoder at this SNR, as the present label whose
     * point each new label takes. None unless the inner stage is a demapper of single
     * points.
     */
    std::vector<std::vector<int>> search_labellings(std::uint64_t seed);

private:
    struct state;
    std::unique_ptr<state> d_state;
};

} // namespace gr::iterlink
