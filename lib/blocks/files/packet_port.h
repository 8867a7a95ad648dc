// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/iterlink/api.h>

namespace gr::iterlink {

/*!
 * Joins the ports `pdus` to an open file that keeps the bounds of packets: a TUN
 * interface or a UDP socket. The commands open that file, so that they can say why it
 * cannot be opened. It is not public.
 */
class ITERLINK_API packet_port : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<packet_port>;

    //! The file must not block, and must stay open while the flowgraph runs.
    static sptr make(int descriptor, bool reads);

    //! The errno of a read that has failed for good, or 0.
    virtual int read_error() const = 0;
    //! The packets that the file did not take, and the errno of the last.
    virtual std::int64_t unwritten() const = 0;
    virtual int write_error() const = 0;
};

} // namespace gr::iterlink
