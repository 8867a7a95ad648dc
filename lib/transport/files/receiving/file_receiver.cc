// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/receiving/file_receiver.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>

namespace gr::iterlink {
namespace {

//! So many files that were heard last keep their solvers, and are never abandoned.
constexpr int active_files = 4;
//! A sender goes on long after its file is whole. Only behind such a silence, in seconds,
//! do that file's packets count as a new sending.
constexpr double repeat_seconds = 600;

} // namespace

file_receiver::file_receiver(file_store store) : d_store(std::move(store)) { open(); }

void file_receiver::open()
{
    if (!d_store || d_is_open)
        return;
    for (const transfer_key& key : d_store->open())
        open_transfer(key);
    d_is_open = true;
}

void file_receiver::close()
{
    if (!d_store)
        return;
    for (const transfer& each : d_transfers)
        d_store->remove_data(each.key);
    d_transfers.clear();
    d_store->close();
    d_is_open = false;
}

std::optional<acknowledgement> file_receiver::add(std::span<const std::uint8_t> packet,
                                                  fountain_method method)
{
    d_counts.packets_used += d_has_ended ? 0 : 1;
    const int payload_bytes = static_cast<int>(packet.size()) - packet_header::bytes;
    const auto header = payload_bytes > 0 ? packet_header::read(packet) : std::nullopt;
    if (!header || header->block >= limits::file_blocks ||
        std::int64_t{ header->source_packets } * payload_bytes > limits::block_bytes) {
        ++d_counts.packets_rejected;
        return std::nullopt;
    }
    const transfer_key key{ header->version, header->transfer, payload_bytes };
    if (key != d_followed.value_or(key)) {
        ++d_counts.other_packets;
        return std::nullopt;
    }

    // Each packet of a finished block is acknowledged again, in case one was lost.
    acknowledgement ack{ header->transfer, header->block, true };
    if (d_has_ended || is_a_repeat(key))
        return ack;
    file_assembler& assembler = transfer_of(key).assembler;
    const bool is_new = assembler.add(*header, packet, method);
    ack.complete = assembler.has_solved(*header);
    return is_new || ack.complete ? std::optional(ack) : std::nullopt;
}

bool file_receiver::is_a_repeat(const transfer_key& key)
{
    const auto found = d_whole.find(key);
    if (found != d_whole.end())
        found->second = d_now;
    return found != d_whole.end();
}

file_receiver::transfer& file_receiver::transfer_of(const transfer_key& key)
{
    const auto found =
        std::find_if(d_transfers.begin(), d_transfers.end(),
                     [&](const transfer& each) { return each.key == key; });
    if (found == d_transfers.end())
        open_transfer(key);
    else
        d_transfers.splice(d_transfers.begin(), d_transfers, found);
    if (std::ssize(d_transfers) > active_files)
        std::next(d_transfers.begin(), active_files)->assembler.rest();
    d_last_whole.reset();
    d_transfers.front().was_heard = true;
    return d_transfers.front();
}

void file_receiver::open_transfer(const transfer_key& key)
{
    std::optional<disk_file> log;
    if (d_store)
        log = d_store->open_log(key);
    d_transfers.push_front({ key, { key.version, key.payload_bytes, std::move(log) } });
    if (std::ssize(d_transfers) > limits::unfinished_files)
        make_room();
}

//! The file with the least to lose goes, so that strangers cannot crowd a long one out.
void file_receiver::make_room()
{
    const auto least = std::min_element(
        std::next(d_transfers.begin(), active_files), d_transfers.end(),
        [](const transfer& a, const transfer& b) {
            return a.assembler.progress().packets_held * a.key.payload_bytes <
                   b.assembler.progress().packets_held * b.key.payload_bytes;
        });
    if (d_store)
        d_store->remove(least->key);
    d_transfers.erase(least);
    ++d_counts.abandoned_files;
}

void file_receiver::set_time(double now)
{
    d_now = now;
    std::erase_if(d_whole,
                  [&](const auto& each) { return now > each.second + repeat_seconds; });
}

void file_receiver::flush()
{
    for (transfer& each : d_transfers)
        each.assembler.flush();
}

bool file_receiver::can_advance() const
{
    return !d_has_ended &&
           std::any_of(d_transfers.begin(), d_transfers.end(),
                       [](const transfer& each) { return each.assembler.can_advance(); });
}

std::vector<std::uint8_t> file_receiver::advance()
{
    const auto next =
        std::find_if(d_transfers.begin(), d_transfers.end(),
                     [](const transfer& each) { return each.assembler.can_advance(); });
    if (d_has_ended || next == d_transfers.end())
        return {};
    std::vector<std::uint8_t> bytes = next->assembler.advance();
    if (std::distance(d_transfers.begin(), next) >= active_files)
        next->assembler.rest();
    if (d_store) {
        store(next, bytes);
        return {};
    }
    if (next->assembler.progress().blocks > 0)
        follow(next);
    return bytes;
}

void file_receiver::follow(transfer_list::iterator chosen)
{
    d_followed = chosen->key;
    std::erase_if(d_transfers, [&](const transfer& each) {
        if (each.key != d_followed)
            d_counts.other_packets += each.assembler.progress().packets_held;
        return each.key != d_followed;
    });
    if (const file_progress now = chosen->assembler.progress(); now.complete) {
        d_last_whole = now;
        d_transfers.clear();
        d_has_ended = true;
        ++d_counts.files;
    }
}

void file_receiver::store(transfer_list::iterator from,
                          std::span<const std::uint8_t> bytes)
{
    const file_progress now = from->assembler.progress();
    if (!from->data)
        from->data = d_store->open_data(from->key);
    from->data->write(now.bytes - bytes.size(), bytes);
    if (!now.complete)
        return;
    d_stored.push_back(d_store->commit(*from->data, from->assembler.name()));
    d_store->remove(from->key);
    d_whole[from->key] = d_now;
    d_transfers.erase(from);
    d_last_whole = now;
    d_has_ended = !d_store->is_folder();
    ++d_counts.files;
    if (d_transfers.empty())
        d_store->close();
}

file_progress file_receiver::progress() const
{
    if (d_last_whole || d_transfers.empty())
        return d_last_whole.value_or(file_progress());
    return d_transfers.front().assembler.progress();
}

receiver_counts file_receiver::counts() const
{
    receiver_counts now = d_counts;
    for (const transfer& each : d_transfers)
        ++(each.was_heard ? now.unfinished_files : now.earlier_files);
    return now;
}

} // namespace gr::iterlink
