// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/coding/trellis/bcjr.h>

namespace gr::iterlink {

//! What the parameters beside `code` ask of a code and its decoder.
struct code_options {
    int data_bits = 0; //!< in a word, for a code whose words can have several lengths
    int codewords = 1; //!< in a frame, for a code that takes several
    std::string puncture = "none"; //!< the rate to puncture to, such as "3/4"
    int iterations = 1;            //!< the most in one update of an iterative decoder
    bool stop_early = true;
    bcjr_algorithm bcjr = bcjr_algorithm::automatic;
    ldpc_algorithm ldpc = ldpc_algorithm::automatic;
    message_precision precision = message_precision::automatic;
    int list = 8;            //!< the most paths of a list decoder
    int bits_per_symbol = 1; //!< of an NR code's own bit interleaver

    ldpc_config for_ldpc() const
    {
        return { .iterations = iterations,
                 .algorithm = ldpc,
                 .stop_early = stop_early,
                 .codewords = codewords,
                 .precision = precision };
    }
};

//! The bits of one frame. A burst's header can ask for more than an int holds.
struct code_size {
    std::int64_t data_bits = 0;
    std::int64_t coded_bits = 0;
};

//! Values for the parameters `bits` and `codewords`.
struct word_plan {
    int bits;
    int codewords;
};

//! How many words of `word_bits` hold `bits`.
inline int whole_words(int bits, int word_bits) { return (bits - 1) / word_bits + 1; }

//! The value of a `code` parameter, parsed but not yet built. It is immutable.
class named_code
{
public:
    using sptr = std::shared_ptr<const named_code>;

    explicit named_code(std::string text) : d_text(std::move(text)) {}
    virtual ~named_code() = default;

    const std::string& text() const { return d_text; }

    //! The trellis of a convolutional code, and null for any other code.
    virtual const trellis* graph() const { return nullptr; }
    //! Which coded bits are sent at this rate, as a pattern of ones and zeros.
    virtual std::vector<int> puncturing(const std::string& rate) const;
    //! Whether a frame can hold several of its words.
    virtual bool takes_codewords() const { return false; }

    //! The shortest frame with at least `data_bits`, for a link that fixes those.
    virtual word_plan words_for(int data_bits) const { return { data_bits, 1 }; }
    /*!
     * The `bits` of the longest word within `coded_bits`, for a link that fixes those. A
     * code that cannot fit itself returns the argument.
     */
    virtual int data_bits_within(int coded_bits, const std::string& /*puncture*/) const
    {
        return coded_bits;
    }

    //! The size of what build() would give. Its time and memory do not grow with that.
    code_size size(const code_options& options) const;
    channel_code::sptr build(const code_options& options) const;

private:
    void check(const code_options& options) const;
    virtual code_size measure(const code_options& options) const = 0;
    virtual channel_code::sptr construct(const code_options& options) const = 0;

    std::string d_text;
};

} // namespace gr::iterlink
