// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/source_block.h"

#include "util/big_endian.h"

#include <xxhash.h>

#include <algorithm>
#include <new>

namespace gr::iterlink {
namespace {

constexpr std::size_t hash_bytes = std::tuple_size_v<digest>;

digest hash_of(std::span<const std::uint8_t> bytes)
{
    running_hash hash;
    hash.add(bytes);
    return hash.value();
}

} // namespace

running_hash::running_hash() : d_state(XXH3_createState())
{
    if (d_state == nullptr)
        throw std::bad_alloc();
    XXH3_128bits_reset(d_state);
}

running_hash::running_hash(const running_hash& other) : running_hash() { *this = other; }

running_hash& running_hash::operator=(const running_hash& other)
{
    if (this != &other)
        XXH3_copyState(d_state, other.d_state);
    return *this;
}

running_hash::~running_hash() { XXH3_freeState(d_state); }

void running_hash::add(std::span<const std::uint8_t> bytes)
{
    XXH3_128bits_update(d_state, bytes.data(), bytes.size());
}

digest running_hash::value() const
{
    XXH128_canonical_t canonical;
    XXH128_canonicalFromHash(&canonical, XXH3_128bits_digest(d_state));
    return std::to_array(canonical.digest);
}

std::vector<std::uint8_t> source_block::write(int payload_bytes) const
{
    const std::size_t packets =
        (overhead + data.size() + payload_bytes - 1) / payload_bytes;
    std::vector<std::uint8_t> bytes(packets * payload_bytes);
    std::span out = std::span(bytes).subspan(hash_bytes);
    write_big_endian(out, 8, offset);
    write_big_endian(out, 4, data.size());
    write_big_endian(out, 1, last ? 1 : 0);
    std::copy(data.begin(), data.end(),
              std::copy(file_hash.begin(), file_hash.end(), out.begin()));
    const digest block_hash = hash_of(std::span(bytes).subspan(hash_bytes));
    std::copy(block_hash.begin(), block_hash.end(), bytes.begin());
    return bytes;
}

std::optional<source_block> source_block::read(std::span<const std::uint8_t> bytes)
{
    if (bytes.size() < overhead)
        return std::nullopt;
    auto in = bytes.subspan(hash_bytes);
    const digest block_hash = hash_of(in);
    if (!std::equal(block_hash.begin(), block_hash.end(), bytes.begin()))
        return std::nullopt;

    source_block block;
    block.offset = read_big_endian(in, 8);
    const std::size_t length = read_big_endian(in, 4);
    block.last = read_big_endian(in, 1) != 0;
    if (length > bytes.size() - overhead)
        return std::nullopt;
    std::copy_n(in.begin(), hash_bytes, block.file_hash.begin());
    const auto data = in.subspan(hash_bytes, length);
    block.data.assign(data.begin(), data.end());
    return block;
}

} // namespace gr::iterlink
