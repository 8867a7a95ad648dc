// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>
#include <gnuradio/iterlink/samples.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace gr::iterlink {

class constellation;
class frame_stream;

//! Bit i stands for lane i of a stage.
using lane_mask = std::uint64_t;
//! Every lane that a stage has.
inline constexpr lane_mask all_lanes = ~lane_mask{ 0 };
//! The most frames that a stage takes side by side.
inline constexpr std::size_t most_lanes = 32;

//! Is shown the LLRs of one lane's data.
using pass_observer = std::function<void(std::size_t lane, std::span<const float> llrs)>;

/*!
 * What one run of a soft-in soft-out (SISO) stage reads and writes. "Data" is what the
 * stage's encoder takes, and "coded" is what it gives. Bits are log-likelihood ratios
 * (LLRs), ln P(1)/P(0), and for each bit
 *
 *     a posteriori LLR = a priori LLR + extrinsic LLR.
 *
 * The data spans have data_size() values for each lane and the coded spans coded_size(),
 * or none. An empty input means that nothing is known, and an empty output is not wanted.
 * No two spans may overlap. Inputs may hold anything; outputs lie within +-limits::llr.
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
    //! If it is set, a receiver shows it the data's LLRs after each iteration.
    const pass_observer* after_pass = nullptr;
};

//! What a stage knows of one frame after its last update.
struct decoding_report {
    //! The decoder's, as a mean over the frame's words. It is 0 if it counts none.
    double iterations = 0;
    //! Whether the decisions satisfy every parity check. Only an LDPC decoder tells.
    std::optional<bool> parity_valid{};
    //! Whether they satisfy every cyclic redundancy check, if the code has any.
    std::optional<bool> crc_valid{};
    //! The iterations of a receiver's loop. It is 0 for a stage that is no receiver.
    int passes = 0;

    bool operator==(const decoding_report&) const = default;
};

//! The a posteriori mean and variance of each symbol that the modulator gave.
struct soft_symbols {
    std::vector<sample> means{};
    std::vector<float> variances{};
};

//! The sizes of a stage, and what it can do.
struct stage_shape {
    std::size_t data_size;  //!< the floats on the data side of one frame
    std::size_t coded_size; //!< the floats on its coded side
    std::size_t lanes = 1;  //!< the frames side by side: a power of 2, up to most_lanes
    //! False for a detector, and for a decoder that gives only decisions.
    bool gives_coded_extrinsic = true;
    //! False if reset() forgets the frames of all lanes, whichever it is given.
    bool resets_each_lane = true;
    //! True if its LLRs, to the last digit, are those of the code's other layouts.
    bool same_in_every_layout = false;
};

/*!
 * A detector, a decoder, or a loop of them. One object serves one thread.
 *
 * It works on lanes() frames side by side, and value i of lane l is at i * lanes() + l
 * of each span. With several lanes, the spans must be aligned to 64 bytes. What a lane
 * gives never depends on the other lanes.
 */
class ITERLINK_API siso
{
public:
    virtual ~siso() = default;

    const stage_shape& shape() const { return d_shape; }
    std::size_t data_size() const { return d_shape.data_size; }
    std::size_t coded_size() const { return d_shape.coded_size; }
    std::size_t lanes() const { return d_shape.lanes; }
    bool gives_coded_extrinsic() const { return d_shape.gives_coded_extrinsic; }

    //! Forgets what these lanes have kept from earlier updates. Call it before a new
    //! frame.
    void reset(lane_mask fresh = all_lanes) { forget(fresh); }

    /*!
     * Writes finite LLRs, whatever the inputs hold. Throws if a span has a wrong size. A
     * lane that is not `active` has no frame, and must be reset before it gets one.
     */
    void update(const soft_io& io, lane_mask active = all_lanes);

    decoding_report report(std::size_t lane = 0) const { return report_of(lane); }

    /*!
     * A receiver's soft symbols of the last update, for a channel estimator. They are
     * empty if it cannot give them. `points` is the constellation that was sent.
     */
    virtual soft_symbols expect(const constellation& /*points*/, std::size_t /*lane*/)
    {
        return {};
    }

    //! For the library's own use: decodes any number of new frames.
    virtual void decode(frame_stream& frames);

protected:
    explicit siso(const stage_shape& shape) : d_shape(shape) {}

private:
    //! Writes the extrinsic LLRs. It is never asked for data_posterior.
    virtual void compute(const soft_io& io, lane_mask active) = 0;
    virtual void forget(lane_mask /*fresh*/) {}
    virtual decoding_report report_of(std::size_t /*lane*/) const { return {}; }

    stage_shape d_shape;
};

} // namespace gr::iterlink
