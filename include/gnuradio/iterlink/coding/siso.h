// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstddef>
#include <optional>
#include <span>

namespace gr::iterlink {

class iterative_stage;

/*!
 * What one run of a soft-in soft-out (SISO) stage reads and writes. "Data" is what the
 * stage's encoder takes, and "coded" is what it gives. Bits are log-likelihood ratios
 * (LLRs), ln P(1)/P(0), and for each bit
 *
 *     a posteriori LLR = a priori LLR + extrinsic LLR.
 *
 * The data spans have data_size() values and the coded spans coded_size(), or none. An
 * empty input means that nothing is known, and an empty output is not wanted. No two
 * spans may overlap. Inputs may hold anything; outputs lie within +-limits::llr.
 */
struct soft_io {
    //! The a priori LLRs of the data bits.
    std::span<const float> data_prior{};
    //! The a priori LLRs of the coded bits, or a demapper's observations.
    std::span<const float> coded_prior{};
    //! What all other inputs say of each data bit. Pass this on to another stage.
    std::span<float> data_extrinsic{};
    //! The same for each coded bit.
    std::span<float> coded_extrinsic{};
    //! The a posteriori LLRs of the data bits. Take decisions from these.
    std::span<float> data_posterior{};
};

//! What a decoder knows of its last update.
struct decoding_report {
    //! The mean over the frame's words. It is 0 for a stage that does not count them.
    double iterations = 0;
    //! Whether the decisions satisfy every parity check. Only an LDPC decoder tells.
    std::optional<bool> parity_valid{};
    //! Whether they satisfy every cyclic redundancy check, if the code has any.
    std::optional<bool> crc_valid{};
};

//! A demapper, a decoder, or a loop of them. One object serves one thread.
class ITERLINK_API siso
{
public:
    virtual ~siso() = default;

    //! The number of floats on the data side of one frame.
    virtual std::size_t data_size() const = 0;
    //! The number of floats on the coded side of one frame.
    virtual std::size_t coded_size() const = 0;
    //! False where the coded side is observations.
    virtual bool gives_coded_extrinsic() const { return true; }
    //! The stage itself if it is a whole receiver inside a larger loop, and else null.
    virtual iterative_stage* as_nested_receiver() { return nullptr; }

    //! Forgets what the stage has kept from earlier runs. Call it before each new frame.
    virtual void reset() {}

    virtual decoding_report report() const { return {}; }

    //! Writes finite LLRs, whatever the inputs hold. Throws if a span has a wrong size.
    void update(const soft_io& io);

private:
    //! Writes the extrinsic LLRs. It is never asked for data_posterior.
    virtual void compute(const soft_io& io) = 0;
};

} // namespace gr::iterlink
