// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>

#include <vector>

namespace gr::iterlink {

/*!
 * Sends a selection of a mother code's bits. A bit may be left out (punctured), or sent
 * several times, and then the decoder adds its LLRs.
 *
 * Transmissions that share a mother code can be combined softly, as in hybrid automatic
 * repeat request (HARQ): combine() each into one soft buffer, and give that to a decoder
 * of mother().
 */
class ITERLINK_API rate_matched_code : public channel_code
{
public:
    using sptr = std::shared_ptr<const rate_matched_code>;

    /*!
     * \param mother It must not be null.
     * \param sent_indices For each of 1 to limits::coded_bits bits that are sent, its
     *     index in the mother code's frame.
     * \param multiple_of Zeros follow those, up to a multiple of so many bits.
     */
    rate_matched_code(channel_code::sptr mother,
                      std::vector<int> sent_indices,
                      int multiple_of = 1);

    const channel_code::sptr& mother() const { return d_mother; }
    const std::vector<int>& sent_indices() const { return *d_sent_indices; }

    /*!
     * Adds one transmission to a soft buffer.
     *
     * \param llrs coded_bits() received LLRs. They are clipped, and NaN counts as 0.
     * \param soft_buffer mother()->coded_bits() LLRs, which are 0 before the first call.
     */
    void combine(std::span<const float> llrs, std::span<float> soft_buffer) const;

    int data_bits() const override { return d_mother->data_bits(); }
    int coded_bits() const override { return d_coded_bits; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;
    const vlc_frame* source_frame() const override { return d_mother->source_frame(); }

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override;

    void select(std::span<const std::uint8_t> mother_codeword,
                std::span<std::uint8_t> coded) const;

    channel_code::sptr d_mother;
    std::shared_ptr<const std::vector<int>> d_sent_indices;
    int d_coded_bits = 0;
    bool d_repeats_bits = false;
};

} // namespace gr::iterlink
