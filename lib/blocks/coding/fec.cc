// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/fec.h>

#include "blocks/coding/code_encoder.h"
#include "blocks/coding/fec_frames.h"
#include "coding/bit_slices.h"
#include "coding/llr_scale.h"
#include "coding/stages/frames_decoder.h"
#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

// gr-fec's input became a pointer to const within GNU Radio 3.10.
template <class Input>
Input input_of(void (fec::generic_encoder::*)(Input, void*));
using fec_input = decltype(input_of(&fec::generic_encoder::generic_work));

//! A tagged block drops such a packet and goes on. Only an exception stops an async one.
void report_misfit(const fec_frames& frames, gr::logger& logger)
{
    const std::optional<std::string> complaint = frames.complaint();
    if (complaint && frames.publishes_misfits())
        throw std::invalid_argument(*complaint);
    if (complaint)
        logger.error("{:s}, so it is dropped", *complaint);
}

class fec_encoder_impl final : public code_encoder
{
public:
    explicit fec_encoder_impl(channel_code::sptr code)
        : code_encoder("iterlink_encoder"),
          d_code(std::move(code)),
          d_frames(*d_code)
    {
    }

    //! The async block divides by this, and so finds a packet that does not fit.
    int get_input_size() override
    {
        return std::max(d_frames.data_bits(), d_code->data_bits());
    }
    int get_output_size() override { return d_frames.sent_bits(); }
    double rate() override { return d_frames.expansion(); }
    bool set_frame_size(unsigned bits) override { return d_frames.resize_encoder(bits); }
    const char* get_input_conversion() override
    {
        d_frames.note_unpacked();
        return "none";
    }
    double code_expansion() const override
    {
        return 1.0 * d_code->coded_bits() / d_code->data_bits();
    }

    void generic_work(fec_input in, void* out) override
    {
        report_misfit(d_frames, *d_logger);
        const std::span data(static_cast<const std::uint8_t*>(in), d_frames.data_bits());
        const std::span sent(static_cast<std::uint8_t*>(out), d_frames.sent_bits());
        encode_frames(*d_code, data, sent.first(d_frames.coded_bits()));
        std::fill(sent.begin() + d_frames.coded_bits(), sent.end(), 0);
    }

private:
    channel_code::sptr d_code;
    fec_frames d_frames;
};

class fec_decoder_impl final : public fec::generic_decoder
{
public:
    fec_decoder_impl(const channel_code::sptr& code, std::optional<double> sigma)
        : generic_decoder("iterlink_decoder"),
          d_code(code),
          d_decoder(code),
          d_frames(*code)
    {
        if (sigma)
            d_scale = in_range("sigma", *sigma, 0, 1e6) == 0
                          ? 1.0F
                          : static_cast<float>(2 / (*sigma * *sigma));
    }

    //! The async block divides by this, and so finds a packet that does not fit.
    int get_input_size() override
    {
        d_frames.note_unpacked();
        return std::max(d_frames.coded_bits(), d_code->coded_bits());
    }
    int get_output_size() override { return d_frames.data_bits(); }
    double rate() override { return d_frames.rate(); }
    bool set_frame_size(unsigned bits) override { return d_frames.resize_decoder(bits); }

    //! gr-fec's own decoders give -1 if they do not iterate.
    float get_iterations() override
    {
        return d_iterations > 0 ? static_cast<float>(d_iterations) : -1;
    }

    void generic_work(fec_input in, void* out) override
    {
        report_misfit(d_frames, *d_logger);
        if (const int bits = d_frames.bits_cut_off(); bits > 0)
            refuse("packed bytes would cut off the last {} of the packet's {} data bits",
                   bits, d_frames.data_bits());
        const auto* values = static_cast<const float*>(in);
        d_coded.resize(d_frames.coded_bits());
        d_data.resize(d_frames.data_bits());
        const std::size_t length = d_code->coded_bits();
        const double rate = 1.0 * d_code->data_bits() / d_code->coded_bits();
        for (std::size_t first = 0; first < d_coded.size(); first += length) {
            const std::span word(values + first, length);
            const float scale = d_scale ? *d_scale : estimated_llr_scale(word, rate);
            std::transform(word.begin(), word.end(), &d_coded[first],
                           [=](float value) { return value * scale; });
        }
        const auto& reports = d_decoder.decode(d_coded, d_data, d_frames.count());
        std::transform(d_data.begin(), d_data.end(), static_cast<std::uint8_t*>(out),
                       [](float llr) { return llr > 0; });
        d_iterations = 0;
        for (const decoding_report& report : reports)
            d_iterations += report.iterations / d_frames.count();
    }

private:
    channel_code::sptr d_code;
    frames_decoder d_decoder;
    fec_frames d_frames;
    double d_iterations = 0;
    std::optional<float> d_scale; //!< without it, each word's own is estimated
    std::vector<float> d_coded;
    std::vector<float> d_data;
};

} // namespace

fec::generic_encoder::sptr fec_encoder(const channel_code::sptr& code)
{
    return std::make_shared<fec_encoder_impl>(not_null("code", code));
}

fec::generic_decoder::sptr fec_decoder(const channel_code::sptr& code,
                                       std::optional<double> sigma)
{
    return std::make_shared<fec_decoder_impl>(not_null("code", code), sigma);
}

} // namespace gr::iterlink
