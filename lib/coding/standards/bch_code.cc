// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/standards/bch_code.h"

#include "simd/decisions.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace gr::iterlink {
namespace {

//! GF(2^m), by tables of the powers of its primitive element.
class galois_field
{
public:
    explicit galois_field(unsigned primitive) : d_logs(std::bit_floor(primitive))
    {
        for (unsigned value = 1; d_powers.size() < order();) {
            d_logs[value] = d_powers.size();
            d_powers.push_back(value);
            value = std::min(2 * value, 2 * value ^ primitive);
        }
    }

    std::size_t order() const { return d_logs.size() - 1; }
    std::size_t log(unsigned value) const { return d_logs[value]; }
    unsigned power(std::size_t exponent) const
    {
        return d_powers[exponent < order() ? exponent : exponent % order()];
    }
    unsigned times(unsigned a, unsigned b) const
    {
        return a == 0 || b == 0 ? 0 : power(log(a) + log(b));
    }
    unsigned inverse(unsigned value) const { return power(order() - log(value)); }

private:
    std::vector<std::uint16_t> d_logs;
    std::vector<std::uint16_t> d_powers;
};

//! Coefficient i belongs to x^i.
using field_polynomial = std::vector<unsigned>;

class bch_code final : public outer_code
{
public:
    bch_code(unsigned primitive, int errors) : d_field(primitive), d_errors(errors)
    {
        const field_polynomial divisor = generator();
        d_parity_bits = divisor.size() - 1;
        shift_register taps{};
        for (std::size_t bit = 0; bit < d_parity_bits; ++bit)
            taps[bit / 64] |= std::uint64_t{ divisor[d_parity_bits - 1 - bit] }
                              << (63 - bit % 64);
        for (std::uint64_t byte = 0; byte < d_remainders.size(); ++byte) {
            shift_register& state = d_remainders[byte] = { byte << 56 };
            for (int step = 0; step < 8; ++step)
                state = advanced(state, 1, bit_of(state, 0) ? taps : shift_register{});
        }
    }

    int parity_bits() const override { return static_cast<int>(d_parity_bits); }

    void encode(std::span<const std::uint8_t> bytes,
                std::span<std::uint8_t> parity) const override
    {
        const shift_register state = remainder(bytes);
        for (std::size_t bit = 0; bit < parity.size(); ++bit)
            parity[bit] = bit_of(state, bit) ? 1 : 0;
    }

    std::optional<std::vector<std::size_t>>
    wrong_bits(std::span<const float> llrs) const override
    {
        std::vector<std::uint8_t> bytes(llrs.size() / 8);
        const auto is_undecided = [](float llr) {
            return std::abs(llr) <= undecided_llr;
        };
        if (simd::decide(llrs, bytes) <= undecided_llr &&
            std::cmp_greater(std::ranges::count_if(llrs, is_undecided), 2 * d_errors))
            return std::nullopt;
        const shift_register state = remainder(bytes);
        if (state == shift_register{})
            return std::vector<std::size_t>();
        const field_polynomial locator = error_locator(syndromes(state));
        if (locator.size() > d_errors + 1)
            return std::nullopt;
        std::vector<std::size_t> found = roots(locator, llrs.size());
        if (found.size() + 1 != locator.size())
            return std::nullopt;
        return found;
    }

private:
    //! The highest power is in the top bit of the first word.
    using shift_register = std::array<std::uint64_t, 3>;

    static bool bit_of(const shift_register& state, std::size_t bit)
    {
        return (state[bit / 64] >> (63 - bit % 64) & 1) != 0;
    }

    static shift_register
    advanced(const shift_register& state, int bits, const shift_register& added)
    {
        return { (state[0] << bits | state[1] >> (64 - bits)) ^ added[0],
                 (state[1] << bits | state[2] >> (64 - bits)) ^ added[1],
                 state[2] << bits ^ added[2] };
    }

    //! Its roots are the first 2t powers of the primitive element, and their conjugates.
    field_polynomial generator() const
    {
        field_polynomial product{ 1 };
        std::vector<bool> is_root(d_field.order());
        for (std::size_t first = 1; first < 2 * d_errors; first += 2) {
            for (std::size_t root = first; !is_root[root];
                 root = 2 * root % d_field.order()) {
                is_root[root] = true;
                product.insert(product.begin(), 0);
                for (std::size_t power = 0; power + 1 < product.size(); ++power)
                    product[power] ^=
                        d_field.times(product[power + 1], d_field.power(root));
            }
        }
        return product;
    }

    //! Of the bits times x^parity_bits(), after division by the generator.
    shift_register remainder(std::span<const std::uint8_t> bytes) const
    {
        shift_register state{};
        for (const std::uint8_t byte : bytes)
            state = advanced(state, 8, d_remainders[state[0] >> 56 ^ byte]);
        return state;
    }

    //! The word's values at the generator's roots, where the remainder has them too.
    std::vector<unsigned> syndromes(const shift_register& state) const
    {
        std::vector<unsigned> values(2 * d_errors);
        for (std::size_t bit = 0; bit < d_parity_bits; ++bit)
            for (std::size_t root = 1; root <= values.size() && bit_of(state, bit);
                 ++root)
                values[root - 1] ^= d_field.power(root * (d_field.order() - 1 - bit));
        return values;
    }

    //! The Berlekamp-Massey algorithm. The degree is the number of errors.
    field_polynomial error_locator(const std::vector<unsigned>& syndromes) const
    {
        field_polynomial locator{ 1 };
        field_polynomial correction{ 1 }; // an earlier locator over its discrepancy
        for (std::size_t step = 0; step < syndromes.size(); ++step) {
            correction.insert(correction.begin(), 0);
            unsigned discrepancy = 0;
            for (std::size_t power = 0; power < locator.size(); ++power)
                discrepancy ^= d_field.times(locator[power], syndromes[step - power]);
            if (discrepancy == 0)
                continue;
            const field_polynomial earlier = locator;
            locator.resize(std::max(locator.size(), correction.size()));
            for (std::size_t power = 0; power < correction.size(); ++power)
                locator[power] ^= d_field.times(discrepancy, correction[power]);
            if (locator.size() == earlier.size())
                continue;
            correction = earlier;
            for (unsigned& coefficient : correction)
                coefficient = d_field.times(coefficient, d_field.inverse(discrepancy));
        }
        return locator;
    }

    //! Chien's search, over the bits of the shortened word. The last one belongs to x^0.
    std::vector<std::size_t> roots(const field_polynomial& locator,
                                   std::size_t bits) const
    {
        std::vector<std::uint16_t> values(bits);
        for (std::size_t power = 0; power < locator.size(); ++power) {
            std::size_t exponent = d_field.log(locator[power]);
            for (std::size_t bit = bits; locator[power] != 0 && bit-- > 0;) {
                values[bit] ^= d_field.power(exponent);
                exponent += (exponent < power ? d_field.order() : 0) - power;
            }
        }
        std::vector<std::size_t> found;
        for (std::size_t bit = 0; bit < bits; ++bit)
            if (values[bit] == 0)
                found.push_back(bit);
        return found;
    }

    galois_field d_field;
    std::size_t d_errors;
    std::size_t d_parity_bits;
    std::array<shift_register, 256> d_remainders{}; //!< of each byte
};

} // namespace

std::shared_ptr<const outer_code> make_bch_code(unsigned primitive, int errors)
{
    return std::make_shared<bch_code>(primitive, errors);
}

} // namespace gr::iterlink
