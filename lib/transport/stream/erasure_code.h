// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "transport/pdus/records.h"

#include <map>

/*!
 * A systematic Reed-Solomon code over GF(256), with a Cauchy generator. Packet i >= K is
 * the sum over j < K of source packet j times 1 / (i XOR j). Any K packets give the
 * block, where an LT code of so few would need several times as many.
 */
namespace gr::iterlink::erasure_code {

inline constexpr int most_packets = 256;

//! The packets from K on. `block` is K source packets of `packet_bytes` each.
std::vector<byte_string> repair(byte_string block, std::size_t packet_bytes, int count);

//! The block, from exactly K packets of one size, by their indices.
byte_string recover(std::map<int, byte_string> packets);

} // namespace gr::iterlink::erasure_code
