// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

struct XXH3_state_s;

namespace gr::iterlink {

using digest = std::array<std::uint8_t, 16>;

//! XXH3 with 128 bits, of all the bytes added so far.
class running_hash
{
public:
    running_hash();
    running_hash(const running_hash& other);
    running_hash& operator=(const running_hash& other);
    ~running_hash();

    void add(std::span<const std::uint8_t> bytes);
    digest value() const;

private:
    XXH3_state_s* d_state;
};

//! A piece of a file, which one LT code carries. docs/formats.md specifies the bytes.
struct source_block {
    //! The bytes beside the data and its padding.
    static constexpr int overhead = 45;

    std::uint64_t offset = 0;
    bool last = false;
    digest file_hash{}; //!< of the file, from its start to the end of this block
    std::vector<std::uint8_t> data{};

    //! The block as a whole number of packets.
    std::vector<std::uint8_t> write(int payload_bytes) const;

    //! Empty unless the block's own hash holds.
    static std::optional<source_block> read(std::span<const std::uint8_t> bytes);
};

} // namespace gr::iterlink
