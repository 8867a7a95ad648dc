// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/gf2_sums.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

namespace gr::iterlink {

//! A matrix over GF(2). Each row is padded to whole 128-bit words, so that adding two
//! rows needs no loop for the remainder.
class gf2_rows
{
public:
    using word = std::uint64_t __attribute__((vector_size(16)));

    explicit gf2_rows(std::size_t row_bytes = 0, std::size_t rows = 0)
        : d_width((row_bytes + sizeof(word) - 1) / sizeof(word)),
          d_words(rows * d_width)
    {
    }

    std::size_t size() const { return d_words.size() / d_width; }

    std::span<word> operator[](std::size_t row)
    {
        return { d_words.data() + row * d_width, d_width };
    }
    std::span<const word> operator[](std::size_t row) const
    {
        return { d_words.data() + row * d_width, d_width };
    }

    void append(std::span<const std::uint8_t> bytes)
    {
        d_words.resize(d_words.size() + d_width);
        std::memcpy(&d_words[d_words.size() - d_width], bytes.data(), bytes.size());
    }

    void read(std::size_t row, std::span<std::uint8_t> bytes) const
    {
        std::memcpy(bytes.data(), (*this)[row].data(), bytes.size());
    }

    static void add(std::span<word> sum, std::span<const word> term)
    {
        for (std::size_t index = 0; index < term.size(); ++index)
            sum[index] ^= term[index];
    }

    //! Adds the listed rows to `sum`. If `sum` is one of them, its old value is used.
    //! The words before `first` are left out.
    template <class Indices>
    void add_rows(const Indices& rows, std::span<word> sum, std::size_t first = 0) const
    {
        // A few words at a time, so that the running sums stay in registers.
        for (; first + 4 <= d_width; first += 4)
            add_columns<4>(rows, first, sum);
        for (; first + 2 <= d_width; first += 2)
            add_columns<2>(rows, first, sum);
        if (first < d_width)
            add_columns<1>(rows, first, sum);
    }

    static bool bit(std::span<const word> row, std::size_t index)
    {
        return (row[index / 128][index / 64 % 2] >> index % 64 & 1) != 0;
    }

    static std::optional<std::size_t> first_bit(std::span<const word> row)
    {
        for (std::size_t half = 0; half < 2 * row.size(); ++half)
            if (const std::uint64_t ones = row[half / 2][half % 2]; ones != 0)
                return 64 * half + std::countr_zero(ones);
        return std::nullopt;
    }

    static void flip(std::span<word> row, std::size_t index)
    {
        row[index / 128][index / 64 % 2] ^= std::uint64_t{ 1 } << index % 64;
    }

    //! The same in the widest vectors, which pays for its call if the rows are long.
    void add_long_rows(std::span<const std::uint32_t> rows,
                       std::span<word> sum,
                       std::size_t first = 0) const
    {
        simd::add_gf2_rows(reinterpret_cast<const std::uint64_t*>(d_words.data() + first),
                           2 * d_width, rows,
                           { reinterpret_cast<std::uint64_t*>(sum.data() + first),
                             2 * (d_width - first) });
    }

private:
    template <std::size_t Count, class Indices>
    void add_columns(const Indices& rows, std::size_t first, std::span<word> sum) const
    {
        word
            total[Count] = {}; // NOLINT(*-avoid-c-arrays): std::array drops the attribute
        for (const std::uint32_t row : rows)
            for (std::size_t index = 0; index < Count; ++index)
                total[index] ^= d_words[row * d_width + first + index];
        add(sum.subspan(first), total);
    }

    std::size_t d_width;
    std::vector<word> d_words;
};

} // namespace gr::iterlink
