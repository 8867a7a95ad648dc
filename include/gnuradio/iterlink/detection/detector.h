// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/siso.h>
#include <gnuradio/iterlink/modulation/space_time_code.h>

#include <memory>

namespace gr::iterlink {

//! What a detector declares of itself.
struct detector_shape {
    int streams;              //!< the transmit antennas that it tells apart
    int group_bits;           //!< the coded bits that it detects together
    bool coherent = true;     //!< whether it needs the channel's coefficients
    int taps = 1;             //!< of each path, a time slot apart
    int symbols_per_slot = 1; //!< of one frame
    int rx_antennas = 0;      //!< that it is made for, or 0 for any number
    //! Whether each stream is a transmitter of its own, with an energy of 1 to itself.
    bool separate_transmitters = false;
    //! Whether its observations are the matched filter's. Symbol decoders read only
    //! those.
    bool is_matched_filter = false;
    //! Whether its stage takes about as long for a batch as for one frame.
    bool prefers_batches = false;
};

/*!
 * From received symbols, channel estimates, the noise variance and a priori LLRs to the
 * extrinsic LLRs of the coded bits. It is immutable.
 *
 * Whatever does not depend on the a priori LLRs is done once for each frame, by
 * observe(). The stage then reads those observations in every iteration.
 */
class ITERLINK_API detector
{
public:
    using sptr = std::shared_ptr<const detector>;

    virtual ~detector() = default;

    const space_time_code& signal() const { return d_signal; }
    const detector_shape& shape() const { return d_shape; }

    //! The complex observations of a frame. `bits` is as for
    //! space_time_code::slots_for().
    virtual int observations_for(int bits) const = 0;

    /*!
     * \param received 1 to limits::antennas antennas. A coherent detector takes any whole
     *     blocks of a frame, and another takes the whole frame.
     * \param gains The channel's coefficients: for each slot, and within it for each
     * receive antenna, that from each stream. There are none unless it is coherent.
     * \param noise_variance N0, the variance of a complex sample's noise, 0 to 1e30.
     * \param observations Its size is observations_for() the bits in those slots.
     * \return The SNR that a detector without coefficients has estimated, and else 0.
     */
    double observe(antenna_inputs received,
                   std::span<const sample> gains,
                   double noise_variance,
                   std::span<sample> observations) const;

    //! The stage for frames of `bits` coded bits. Its `coded_prior` is as_floats() of a
    //! frame's observations, and its data are those bits.
    std::unique_ptr<siso> make_stage(int bits, std::size_t lanes = 1) const;

    //! The same detector for another number of receive antennas, or null if it has none.
    virtual sptr for_antennas(int /*antennas*/) const { return nullptr; }

    //! Throws if it is made for another number of receive antennas.
    void require_rx_antennas(int antennas) const;

protected:
    detector(space_time_code signal, const detector_shape& shape)
        : d_signal(std::move(signal)),
          d_shape(shape)
    {
    }

    stage_shape shape_of_stage(int bits, std::size_t lanes = 1) const;

private:
    //! As observe(), whose arguments have been checked.
    virtual double reduce(antenna_inputs received,
                          std::span<const sample> gains,
                          float noise_variance,
                          std::span<sample> observations) const = 0;
    //! It may have one lane instead, and then each lane gets a stage.
    virtual std::unique_ptr<siso> stage_for(int bits, std::size_t lanes) const = 0;

    space_time_code d_signal;
    detector_shape d_shape;
};

//! The detector that the signal's config asks for: the exact (log-MAP) demapper behind a
//! matched filter or a comparison of two blocks, or else the tracker.
ITERLINK_API detector::sptr make_detector(const space_time_code& signal);

//! A batch of frames for a detector of your own.
struct detector_io {
    std::size_t frames;
    std::size_t slots; //!< of each frame
    std::size_t rx_antennas;
    std::size_t tx_antennas;
    std::span<const sample> received; //!< [frame][slot][receive antenna]
    std::span<const sample> gains; //!< [frame][slot][receive antenna][transmit antenna]
    std::span<const float> noise_variances; //!< [frame][slot]
    std::span<const float> prior;           //!< [frame][coded bit], and zeros at first
    std::span<float> extrinsic;             //!< the same, for it to write
};

//! Several threads may call it at once.
using detection_rule = std::function<void(const detector_io&)>;

//! A detector of your own, for a coherent signal at 1 to limits::antennas antennas. A
//! link may give the rule another number of them.
ITERLINK_API detector::sptr
custom_detector(const space_time_code& signal, int rx_antennas, detection_rule rule);

} // namespace gr::iterlink
