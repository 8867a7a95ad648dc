// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstddef>
#include <span>

namespace gr::iterlink {

/*!
 * What one run of a soft-in soft-out stage reads and writes. "Data" is what the stage's
 * encoder takes and "coded" is what it gives. Bits are LLRs, ln P(1)/P(0).
 *
 * An empty prior means that nothing is known. An empty extrinsic is not wanted.
 * No two spans may overlap.
 */
struct soft_io {
    std::span<const float> data_prior{};
    std::span<const float> coded_prior{};
    std::span<float> data_extrinsic{};
    std::span<float> coded_extrinsic{};
};

//! A demapper, a decoder, or a loop of them. One object serves one thread.
class ITERLINK_API siso
{
public:
    virtual ~siso() = default;

    virtual std::size_t data_size() const = 0;
    virtual std::size_t coded_size() const = 0;

    //! False where the coded side is observations.
    virtual bool gives_coded_extrinsic() const { return true; }

    //! Forgets what the stage has kept from earlier runs. Call it before each new frame.
    virtual void reset() {}

    //! Writes finite extrinsics, whatever the priors hold. Throws on a wrong size.
    void update(const soft_io& io);

private:
    virtual void compute(const soft_io& io) = 0;
};

} // namespace gr::iterlink
