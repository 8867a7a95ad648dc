// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/api.h>

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace gr::iterlink {

/*!
 * An LT code with the robust soliton distribution. Coded packet `index` is the XOR of
 * source packets that follow from the seed and the index alone.
 */
struct fountain_code {
    int source_packets = 0;
    int packet_bytes = 0;
    std::uint64_t seed = 0;
};

enum class fountain_method {
    inactivation, //!< maximum likelihood: needs only a few packets more than the source
                  //!< has
    peeling       //!< belief propagation: needs about 5% more at 10,000 packets
};

//! The most source packets in any of the first `coded_packets`.
ITERLINK_API int highest_degree(const fountain_code& code, int coded_packets);

class ITERLINK_API fountain_encoder
{
public:
    //! `source` holds the source packets, one after another.
    fountain_encoder(const fountain_code& code, std::span<const std::uint8_t> source);
    fountain_encoder(fountain_encoder&&) noexcept;
    fountain_encoder& operator=(fountain_encoder&&) noexcept;
    ~fountain_encoder();

    void encode(std::uint32_t index, std::span<std::uint8_t> packet);

private:
    struct state;
    std::unique_ptr<state> d_state;
};

//! Takes coded packets in any order until they determine the source. It trusts them all.
class ITERLINK_API fountain_decoder
{
public:
    explicit fountain_decoder(const fountain_code& code,
                              fountain_method method = fountain_method::inactivation);
    fountain_decoder(fountain_decoder&&) noexcept;
    fountain_decoder& operator=(fountain_decoder&&) noexcept;
    ~fountain_decoder();

    //! Returns whole(). A repeated index is ignored, and so is any packet once whole.
    bool add(std::uint32_t index, std::span<const std::uint8_t> packet);

    bool whole() const;
    //! The number of different packets taken.
    int packets_taken() const;
    //! The source. Until it is whole, packets that peeling has not found are zeros.
    std::vector<std::uint8_t> source() const;

private:
    class solver;
    std::unique_ptr<solver> d_solver;
};

} // namespace gr::iterlink
