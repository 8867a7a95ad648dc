// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/fec.h>

#include "util/checks.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

// gr-fec's input became a pointer to const within GNU Radio 3.10.
template <class Input>
Input input_of(void (fec::generic_encoder::*)(Input, void*));
using fec_input = decltype(input_of(&fec::generic_encoder::generic_work));

class fec_encoder_impl final : public fec::generic_encoder
{
public:
    explicit fec_encoder_impl(channel_code::sptr code)
        : generic_encoder("iterlink_encoder"),
          d_code(std::move(code))
    {
    }

    int get_input_size() override { return d_code->data_bits(); }
    int get_output_size() override { return d_code->coded_bits(); }
    double rate() override { return 1.0 * get_output_size() / get_input_size(); }
    bool set_frame_size(unsigned bits) override
    {
        return static_cast<int>(bits) == get_input_size();
    }

    void generic_work(fec_input in, void* out) override
    {
        d_code->encode(std::span(static_cast<const std::uint8_t*>(in), get_input_size()),
                       std::span(static_cast<std::uint8_t*>(out), get_output_size()));
    }

private:
    channel_code::sptr d_code;
};

class fec_decoder_impl final : public fec::generic_decoder
{
public:
    fec_decoder_impl(const channel_code& code, double sigma)
        : generic_decoder("iterlink_decoder"),
          d_decoder(code.make_decoder()),
          d_scale(in_range("sigma", sigma, 0, 1e6) == 0
                      ? 1.0F
                      : static_cast<float>(2 / (sigma * sigma))),
          d_coded(code.coded_bits()),
          d_data(code.data_bits())
    {
    }

    int get_input_size() override { return static_cast<int>(d_coded.size()); }
    int get_output_size() override { return static_cast<int>(d_data.size()); }
    double rate() override { return 1.0 * get_output_size() / get_input_size(); }
    bool set_frame_size(unsigned bits) override { return bits == d_data.size(); }

    void generic_work(fec_input in, void* out) override
    {
        const auto* values = static_cast<const float*>(in);
        std::transform(values, values + d_coded.size(), d_coded.begin(),
                       [&](float value) { return value * d_scale; });
        d_decoder->reset();
        d_decoder->update({ .coded_prior = d_coded, .data_posterior = d_data });
        std::transform(d_data.begin(), d_data.end(), static_cast<std::uint8_t*>(out),
                       [](float llr) { return llr > 0; });
    }

private:
    std::unique_ptr<siso> d_decoder;
    float d_scale;
    std::vector<float> d_coded;
    std::vector<float> d_data;
};

} // namespace

fec::generic_encoder::sptr fec_encoder(const channel_code::sptr& code)
{
    return std::make_shared<fec_encoder_impl>(not_null("code", code));
}

fec::generic_decoder::sptr fec_decoder(const channel_code::sptr& code, double sigma)
{
    return std::make_shared<fec_decoder_impl>(*not_null("code", code), sigma);
}

} // namespace gr::iterlink
