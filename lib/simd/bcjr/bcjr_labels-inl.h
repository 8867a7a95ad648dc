// SPDX-License-Identifier: GPL-3.0-or-later
// From the a priori values of one trellis step to its branch metrics, and from its state
// metrics to its extrinsic values. A label is a branch's data and coded bits, and its
// branch metric gamma is the product of their a priori probabilities. `paths` holds, for
// each label, the sum of alpha x beta over the branches that carry it.
#if defined(ITERLINK_BCJR_LABELS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ITERLINK_BCJR_LABELS_INL
#undef ITERLINK_BCJR_LABELS_INL
#else
#define ITERLINK_BCJR_LABELS_INL
#endif

#include "simd/bcjr/bcjr_section-inl.h"
#include "simd/demapping/demap.h"

HWY_BEFORE_NAMESPACE();
namespace gr::iterlink::simd::HWY_NAMESPACE {

//! A step's soft values are an LLR for each bit.
template <class Ring, class Shape>
class bit_section : public bcjr_section<Ring, Shape>
{
public:
    using bcjr_section<Ring, Shape>::bcjr_section;
    using metric = typename Ring::metric;
    using tables = typename Shape::tables;
    using format = Ring;

    std::size_t data_values() const { return this->shape().data_bits(); }
    std::size_t coded_values() const { return this->shape().coded_bits(); }

    //! The branch metric of each label. `data_llrs` is null if nothing is known.
    HWY_INLINE void
    label_metrics(const metric* data_llrs, const metric* coded_llrs, metric* gamma) const
    {
        const Shape& shape = this->shape();
        std::array<std::array<metric, 2>, max_label_bits> weights;
        const auto weight = [&](std::size_t label, std::size_t bit) HWY_ATTR {
            return weights[bit][(shape.label(label) >> bit) & 1];
        };
        const auto data_bits = shape.data_bits();
        each(shape.coded_bits(), [&](auto bit) HWY_ATTR {
            weights[data_bits + bit] = Ring::bit_metrics(coded_llrs[bit]);
        });
        if (data_llrs != nullptr)
            each(data_bits, [&](auto bit) HWY_ATTR {
                weights[bit] = Ring::bit_metrics(data_llrs[bit]);
            });
        each(shape.labels(), [&](auto label) HWY_ATTR {
            metric product = weight(label, data_bits);
            for (std::size_t bit = 1; bit < shape.coded_bits(); ++bit)
                product = Ring::times(product, weight(label, data_bits + bit));
            if (data_llrs != nullptr)
                each(data_bits, [&](auto bit) HWY_ATTR {
                    product = Ring::times(product, weight(label, bit));
                });
            gamma[label] = product;
        });
    }

    //! Replaces the step's a priori LLRs by its extrinsic ones, which are the a
    //! posteriori LLRs minus the a priori ones.
    HWY_INLINE void extrinsics(const metric* paths,
                               const metric* gamma,
                               bool has_data_prior,
                               bool wants_coded,
                               metric* data_llrs,
                               metric* coded_llrs) const
    {
        const Shape& shape = this->shape();
        std::array<metric, 2 * max_label_bits> by_bit;
        shape.template sum<Ring, &tables::by_bit>(paths, gamma, by_bit.data());
        const auto extrinsic = [&](std::size_t bit, metric prior) HWY_ATTR {
            return Ring::extrinsic(by_bit[2 * bit], by_bit[2 * bit + 1], prior);
        };
        each(shape.data_bits(), [&](auto bit) HWY_ATTR {
            data_llrs[bit] = extrinsic(
                bit, has_data_prior ? data_llrs[bit] : hn::Zero(typename Ring::tag()));
        });
        if (wants_coded)
            each(shape.coded_bits(), [&](auto bit) HWY_ATTR {
                coded_llrs[bit] = extrinsic(shape.data_bits() + bit, coded_llrs[bit]);
            });
    }
};

//! Soft values that are probabilities already are limited to their range as they enter.
struct probability_format : sum_product {
    static HWY_INLINE void store(floats probabilities, float* to)
    {
        hn::Store(sanitise_probability(probabilities), float_tag(), to);
    }
};

//! A step's soft values are a probability for each input word, and for each output word.
template <class Shape>
class symbol_section : public bcjr_section<sum_product, Shape>
{
public:
    using bcjr_section<sum_product, Shape>::bcjr_section;
    using format = probability_format;

    std::size_t data_values() const
    {
        return std::size_t{ 1 } << this->shape().data_bits();
    }
    std::size_t coded_values() const
    {
        return std::size_t{ 1 } << this->shape().coded_bits();
    }

    HWY_INLINE void
    label_metrics(const floats* data, const floats* coded, floats* gamma) const
    {
        each(this->shape().labels(), [&](auto label) HWY_ATTR {
            gamma[label] = data == nullptr
                               ? coded[output(label)]
                               : hn::Mul(data[input(label)], coded[output(label)]);
        });
    }

    //! Replaces the step's a priori probabilities by its extrinsic ones.
    HWY_INLINE void extrinsics(const floats* paths,
                               const floats* /*gamma*/,
                               bool has_data_prior,
                               bool wants_coded,
                               floats* data,
                               floats* coded) const
    {
        const Shape& shape = this->shape();
        std::array<floats, max_group_values> by_input;
        std::fill_n(by_input.begin(), data_values(), sum_product::nothing());
        each(shape.labels(), [&](auto label) HWY_ATTR {
            by_input[input(label)] =
                hn::MulAdd(paths[label], coded[output(label)], by_input[input(label)]);
        });
        if (wants_coded) {
            std::array<floats, max_group_values> by_output;
            std::fill_n(by_output.begin(), coded_values(), sum_product::nothing());
            each(shape.labels(), [&](auto label) HWY_ATTR {
                by_output[output(label)] = hn::MulAdd(
                    paths[label], has_data_prior ? data[input(label)] : splat(1.0F),
                    by_output[output(label)]);
            });
            normalise(by_output.data(), coded_values(), coded);
        }
        normalise(by_input.data(), data_values(), data);
    }

private:
    std::size_t input(std::size_t label) const
    {
        return this->shape().label(label) & (data_values() - 1);
    }
    std::size_t output(std::size_t label) const
    {
        return this->shape().label(label) >> this->shape().data_bits();
    }
};

} // namespace gr::iterlink::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
