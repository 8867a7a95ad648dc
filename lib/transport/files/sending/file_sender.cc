// SPDX-License-Identifier: GPL-3.0-or-later
#include "transport/files/sending/file_sender.h"

#include "transport/files/sending/acknowledged_sender.h"
#include "transport/files/sending/blind_sender.h"

namespace gr::iterlink {

std::unique_ptr<file_sender> file_sender::make(const sender_config& config)
{
    if (config.acknowledged)
        return std::make_unique<acknowledged_sender>(config);
    return std::make_unique<blind_sender>(config);
}

} // namespace gr::iterlink
