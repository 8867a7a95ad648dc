// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/io_signature.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <span>
#include <type_traits>

namespace gr::iterlink {

template <class T>
io_signature::sptr ports(int count)
{
    return io_signature::make(count, count, sizeof(T));
}

//! A port for each receive antenna, and one whose items hold every path's coefficient.
inline io_signature::sptr antennas_and_channel(int rx_antennas, int tx_antennas)
{
    std::vector<int> sizes(rx_antennas + 1, sizeof(gr_complex));
    sizes.back() *= rx_antennas * tx_antennas;
    return io_signature::makev(rx_antennas + 1, rx_antennas + 1, sizes);
}

/*!
 * Asks for output buffers of up to `items`. With GNU Radio's default of 64 KiB, threads
 * spend their time waking each other.
 */
inline void widen_outputs(gr::block& owner, int items = INT_MAX)
{
    constexpr int default_bytes = 1 << 16;
    constexpr int most_bytes = 1 << 19;
    for (int port = 0; port < owner.output_signature()->max_streams(); ++port) {
        const int item_bytes = owner.output_signature()->sizeof_stream_item(port);
        if (items > default_bytes / item_bytes)
            owner.set_min_output_buffer(
                port, std::min(items, most_bytes / item_bytes / 512 * 512));
    }
}

//! Room for a few of the usual bursts. The blocks at the buffer's ends work a burst at a
//! time, and with less they would take turns instead of using a core each.
inline void buffer_whole_bursts(gr::block& owner)
{
    for (int port = 0; port < owner.output_signature()->max_streams(); ++port)
        owner.set_min_output_buffer(port, 1 << 19);
}

//! The first `count` items of every port.
template <class T, class Pointers>
std::vector<std::span<T>> port_spans(const Pointers& ports, int count)
{
    std::vector<std::span<T>> spans;
    spans.reserve(ports.size());
    for (auto* port : ports)
        spans.emplace_back(static_cast<T*>(port), count);
    return spans;
}

//! Whether the input has ended, and just so many items of it are left in the buffer.
inline bool input_ends_after(const gr::block& owner, int port, int items)
{
    const auto reader = owner.detail()->input(port);
    const gr::thread::scoped_lock guard(*reader->mutex());
    return reader->done() && reader->items_available() == items;
}

inline bool input_drained(const gr::block& owner, int port)
{
    return input_ends_after(owner, port, 0);
}

//! Whether a block that reads output 0 has ended.
inline bool output_is_abandoned(const gr::block& owner)
{
    const auto buffer = owner.detail()->output(0);
    const gr::thread::scoped_lock guard(*buffer->mutex());
    return buffer->done();
}

/*
 * For start(). What the buffers held is lost after stop(), and in GNU Radio 3.10.5 after
 * lock() too, as buffer_keeper.h explains. Both set the counts to 0, and a block must
 * then drop what it has of a frame.
 */
inline bool inputs_are_new(gr::block& owner)
{
    for (int port = 0; port < owner.detail()->ninputs(); ++port)
        if (owner.nitems_read(port) > 0)
            return false;
    return true;
}

inline bool outputs_are_new(gr::block& owner) { return owner.nitems_written(0) == 0; }

inline double steady_seconds()
{
    return std::chrono::duration<double>(
               std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

inline pmt::pmt_t vector_of(const std::vector<std::uint8_t>& values)
{
    return pmt::init_u8vector(values.size(), values);
}
inline pmt::pmt_t vector_of(const std::vector<float>& values)
{
    return pmt::init_f32vector(values.size(), values);
}
inline pmt::pmt_t vector_of(const std::vector<double>& values)
{
    return pmt::init_f64vector(values.size(), values);
}
inline pmt::pmt_t vector_of(const std::vector<gr_complex>& values)
{
    return pmt::init_c32vector(values.size(), values);
}

//! An entry of a dictionary message.
struct message_field {
    template <class T>
    message_field(const char* name, const T& from) : key(pmt::intern(name))
    {
        if constexpr (std::is_same_v<T, bool>)
            value = pmt::from_bool(from);
        else if constexpr (std::is_integral_v<T>)
            value = pmt::from_long(static_cast<long>(from));
        else if constexpr (std::is_floating_point_v<T>)
            value = pmt::from_double(from);
        else if constexpr (std::is_same_v<T, pmt::pmt_t>)
            value = from;
        else
            value = pmt::intern(from);
    }

    template <class T>
    message_field(const char* name, const std::vector<T>& from)
        : message_field(name, vector_of(from))
    {
    }

    pmt::pmt_t key;
    pmt::pmt_t value;
};

inline const pmt::pmt_t& stats_port()
{
    static const pmt::pmt_t port = pmt::intern("stats");
    return port;
}

inline const pmt::pmt_t& ack_port()
{
    static const pmt::pmt_t port = pmt::intern("ack");
    return port;
}

//! Adds the fields to a dictionary.
inline pmt::pmt_t dictionary_of(const std::vector<message_field>& fields,
                                pmt::pmt_t dictionary = pmt::make_dict())
{
    for (const auto& field : fields)
        dictionary = pmt::dict_add(dictionary, field.key, field.value);
    return dictionary;
}

inline void publish(gr::basic_block& owner,
                    const pmt::pmt_t& port,
                    const std::vector<message_field>& fields)
{
    owner.message_port_pub(port, dictionary_of(fields));
}

} // namespace gr::iterlink
