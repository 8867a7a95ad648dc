// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/support/buffer_keeper.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>

#include <boost/core/demangle.hpp>

#include <algorithm>
#include <cstring>

namespace gr::iterlink {
namespace {

//! Null if the block of a buffer or a reader has been destroyed.
template <class End>
block_sptr block_of(End& end)
try {
    return end.link();
} catch (const std::bad_weak_ptr&) {
    return nullptr;
}

//! -1 if the block has since been given other buffers.
int input_port_of(const block_sptr& reading, const buffer_reader& reader)
{
    for (int port = 0;
         reading && reading->detail() && port < reading->detail()->ninputs(); ++port)
        if (reading->detail()->input(port).get() == &reader)
            return port;
    return -1;
}

int output_port_of(const block_sptr& writing, const buffer& written)
{
    for (int port = 0;
         writing && writing->detail() && port < writing->detail()->noutputs(); ++port)
        if (writing->detail()->output(port).get() == &written)
            return port;
    return -1;
}

//! GNU Radio notes a buffer's size as its block's maximum, and at the next start ignores
//! the minimum of a block that has a maximum. The new buffer would be too small.
void keep_the_size_of(buffer& old)
{
    const block_sptr writing = block_of(old);
    const int port = output_port_of(writing, old);
    if (port >= 0 && writing->min_output_buffer(port) > 0)
        writing->set_max_output_buffer(port, -1);
}

//! Our blocks start their frames afresh, and need empty buffers for that.
bool is_one_of_ours(const gr::block& other)
{
    return boost::core::demangle(typeid(other).name()).starts_with("gr::iterlink::");
}

} // namespace

std::map<buffer_keeper::port, buffer_sptr> buffer_keeper::buffers() const
{
    std::map<port, buffer_sptr> found;
    std::vector<const gr::block*> reached{ &d_owner };
    const auto reach = [&](const block_sptr& next) {
        if (!is_one_of_ours(*next) &&
            std::count(reached.begin(), reached.end(), next.get()) == 0)
            reached.push_back(next.get());
    };
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile
    for (std::size_t index = 0; index < reached.size(); ++index) {
        const long id = reached[index]->unique_id();
        const block_detail_sptr detail = reached[index]->detail();
        if (!detail)
            continue;
        for (int at = 0; d_side == side::upstream && at < detail->ninputs(); ++at) {
            if (!detail->input(at))
                continue;
            const buffer_sptr input = found[{ id, at }] = detail->input(at)->buffer();
            if (const block_sptr writing = block_of(*input);
                output_port_of(writing, *input) >= 0)
                reach(writing);
        }
        for (int at = 0; d_side == side::downstream && at < detail->noutputs(); ++at) {
            const buffer_sptr output = found[{ id, at }] = detail->output(at);
            for (std::size_t each = 0; each < output->nreaders(); ++each) {
                buffer_reader& reader = *output->reader(each);
                if (const block_sptr reading = block_of(reader);
                    input_port_of(reading, reader) >= 0)
                    reach(reading);
            }
        }
    }
    return found;
}

void buffer_keeper::save()
{
    for (const auto& [end, source] : buffers()) {
        keep_the_size_of(*source);
        if (unread_items items = take_from(*source); !items.bytes.empty())
            d_saved[end] = std::move(items);
    }
}

//! It leaves the buffer empty, so that a second keeper of it finds nothing.
buffer_keeper::unread_items buffer_keeper::take_from(buffer& source)
{
    unread_items items{ source.get_sizeof_item() };
    for (std::size_t each = 0; each < source.nreaders(); ++each) {
        buffer_reader& reader = *source.reader(each);
        const int count = reader.items_available();
        const block_sptr reading = block_of(reader);
        if (const int at = input_port_of(reading, reader); at >= 0)
            items.readers[{ reading->unique_id(), at }] = count;
        if (count * items.item_bytes > items.bytes.size()) {
            const auto* first = static_cast<const std::byte*>(reader.read_pointer());
            items.bytes.assign(first, first + count * items.item_bytes);
            reader.get_tags_in_range(items.tags, reader.nitems_read(),
                                     reader.nitems_read() + count, -1);
            for (tag_t& tag : items.tags)
                tag.offset -= reader.nitems_read();
        }
        reader.update_read_pointer(count);
    }
    return items;
}

bool buffer_keeper::restore()
{
    if (d_saved.empty())
        return true;
    const std::map<port, buffer_sptr> now = buffers();
    std::size_t lost = 0;
    for (const auto& [end, items] : std::exchange(d_saved, {})) {
        const auto target = now.find(end);
        if (target == now.end() || !put_into(*target->second, items))
            lost += items.bytes.size();
    }
    if (lost > 0)
        gr::logger(d_owner.name())
            .error("rewiring has dropped a buffer with {} bytes", lost);
    return lost == 0;
}

// The scheduler starts every block before it lets any of them work.
bool buffer_keeper::put_into(buffer& target, const unread_items& items)
{
    const auto count = static_cast<int>(items.bytes.size() / items.item_bytes);
    {
        const gr::thread::scoped_lock guard(*target.mutex());
        if (target.get_sizeof_item() != items.item_bytes ||
            target.space_available() < count)
            return false;
    }
    std::memcpy(target.write_pointer(), items.bytes.data(), items.bytes.size());
    for (tag_t tag : items.tags) {
        tag.offset += target.nitems_written();
        target.add_item_tag(tag);
    }
    target.update_write_pointer(count);
    for (std::size_t each = 0; each < target.nreaders(); ++each) {
        buffer_reader& reader = *target.reader(each);
        const block_sptr reading = block_of(reader);
        const auto known = reading
                               ? items.readers.find({ reading->unique_id(),
                                                      input_port_of(reading, reader) })
                               : items.readers.end();
        if (known != items.readers.end())
            reader.update_read_pointer(reader.items_available() - known->second);
    }
    return true;
}

} // namespace gr::iterlink
