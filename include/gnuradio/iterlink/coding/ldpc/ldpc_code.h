// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

#include <map>

namespace gr::iterlink {

//! How a check node computes its messages.
enum class ldpc_algorithm {
    sum_product, //!< belief propagation
    min_sum,     //!< corrected min-sum, within 0.15 dB of that
    //! Min-sum, and then sum-product for a word that it has not decoded. Without
    //! ldpc_config::stop_early it is sum-product alone.
    automatic
};

//! The number format of a decoder's messages.
enum class message_precision {
    //! 16 bits. Sum-product has floats on a quasi-cyclic matrix with a lifting size from
    //! 64, or with a column that only one block row checks, as all those of NR have.
    //! There, the min-sum of ldpc_algorithm::automatic has 8 bits.
    automatic,
    bits_8,  //!< for min-sum only. Sums saturate, which can raise an error floor.
    bits_16, //!< within 0.03 dB of floats
    floats
};

//! From "auto", "8", "16" or "float". Throws for any other text.
ITERLINK_API message_precision precision_named(std::string_view name);

//! An LDPC code's frame, and how it is decoded.
struct ldpc_config {
    int iterations = 20; //!< the most in one siso::update(), 1 to limits::passes
    ldpc_algorithm algorithm = ldpc_algorithm::automatic;
    //! Ends an update once every parity check holds, and gives such a codeword extrinsic
    //! LLRs of the largest magnitude.
    bool stop_early = true;
    //! Each update resumes from the check-node messages of the one before, until reset().
    bool keep_messages = true;
    //! The codewords in a frame, one after another: at least 1, with at most
    //! limits::coded_bits in all.
    int codewords = 1;
    /*!
     * The information bits in each codeword, at most the code's dimension. 0 means that
     * dimension. With fewer, the code is shortened: the rest are zeros, which are still
     * sent.
     */
    int data_bits = 0;
    message_precision precision = message_precision::automatic;
};

/*!
 * A systematic low-density parity-check (LDPC) code. The decoder is layered belief
 * propagation (Hocevar, "A Reduced Complexity Decoder Architecture via Layered Decoding
 * of LDPC Codes").
 */
class ITERLINK_API ldpc_code final : public channel_code
{
public:
    //! Throws if the matrix leaves no bit for data, or is too dense to encode.
    explicit ldpc_code(const parity_matrix& matrix, const ldpc_config& config = {});

    /*!
     * Constructs a code by progressive edge growth. The variable nodes (columns) of the
     * highest degree carry the data.
     *
     * \param length The bits in a codeword, 2 to limits::ldpc_length.
     * \param data_bits The information bits in a codeword, 1 to length - 1.
     * \param config Its `data_bits` is replaced by the argument above.
     * \param others Maps a degree, 1 to 16 and at most the number of checks, to the
     *     number of variable nodes that have it. All remaining nodes have degree 3.
     */
    static std::shared_ptr<ldpc_code> of_size(int length,
                                              int data_bits,
                                              ldpc_config config = {},
                                              const std::map<int, int>& others = {});

    int data_bits() const override;
    int coded_bits() const override;
    //! The indices of the information bits in a codeword. They are the first bits if the
    //! matrix's last columns are invertible.
    const std::vector<int>& data_places() const;
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    void encode_sliced(std::span<const std::uint8_t> data,
                       std::span<std::uint8_t> coded,
                       int frames) const override;

private:
    std::unique_ptr<siso> decoder_for(std::size_t frames) const override;

    struct tables;
    std::shared_ptr<const tables> d_tables;
};

} // namespace gr::iterlink
