// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/channel_code.h>
#include <gnuradio/iterlink/coding/ldpc/parity_matrix.h>

#include <map>

namespace gr::iterlink {

enum class ldpc_algorithm {
    sum_product, //!< exact to about five digits
    min_sum      //!< scaled by 0.8
};

struct ldpc_config {
    int iterations = 20; //!< the most in one update
    ldpc_algorithm algorithm = ldpc_algorithm::sum_product;
    //! Ends an update once every check holds, and reports such a word as certain.
    bool stop_early = true;
    //! Each update goes on from the messages of the one before, until reset().
    bool keep_messages = true;
    //! Words in a frame, one after another. From 4 up they are decoded side by side.
    int codewords = 1;
    //! In each word. 0 is all that the matrix leaves free; with fewer, the rest are
    //! zeros.
    int data_bits = 0;
};

//! A systematic LDPC code with a layered decoder.
class ITERLINK_API ldpc_code final : public channel_code
{
public:
    explicit ldpc_code(const parity_matrix& matrix, const ldpc_config& config = {});

    /*!
     * By progressive edge growth. Columns have weight 3, but for those that `others`
     * counts by their weight. The heaviest carry the data.
     */
    static std::shared_ptr<ldpc_code> of_size(int length,
                                              int data_bits,
                                              ldpc_config config = {},
                                              const std::map<int, int>& others = {});

    int data_bits() const override;
    int coded_bits() const override;
    //! Where a word carries its data: the first places, if the last columns are
    //! invertible.
    const std::vector<int>& data_places() const;
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override;
    std::unique_ptr<siso> make_decoder() const override;

private:
    struct tables;
    std::shared_ptr<const tables> d_tables;
};

} // namespace gr::iterlink
